package tauflow.synthetic;

/**
 * The true law of the widowhood cohort, which has the Betula study's design: eight age cohorts seen every five years,
 * and a memory score. A binary variable's function gives its probit index, whose Φ is its probability.
 */
public final class WidowhoodLaw {
    private WidowhoodLaw() {}

    public enum Education {
        LOW,
        INTERMEDIATE,
        HIGH
    }

    /** Baseline covariates. {@code age} is at wave 0. */
    public record Person(double age, boolean male, Education education) {
        /** Age at a wave, in decades past 60. */
        double decades(int wave) {
            return (age + 5 * wave - 60) / 10;
        }
    }

    public static Person person(Chance chance) {
        double age = 45 + 5 * chance.among(15, 15, 15, 14, 13, 12, 9, 7);
        double schooling = chance.normal() - 0.03 * (age - 60);
        Education education =
                schooling < -0.6 ? Education.LOW : schooling < 0.25 ? Education.INTERMEDIATE : Education.HIGH;
        return new Person(age, chance.withProbability(0.5), education);
    }

    public static double survivalIndex(Person person, int wave, double lastMemory) {
        return 2 - 0.55 * person.decades(wave) + 0.25 * (lastMemory - 36) / 9 - (person.male() ? 0.25 : 0);
    }

    public static double responseIndex(Person person, int wave, double lastMemory) {
        return 1.35 - 0.12 * person.decades(wave) + 0.3 * (lastMemory - 36) / 9;
    }

    /** For a spouse's illness. At wave 0, {@code wasIll} is false. */
    public static double illnessIndex(Person person, int wave, boolean wasIll) {
        return -1.1 + 0.25 * person.decades(wave) + (wasIll ? 0.5 : 0);
    }

    public static double widowhoodIndex(Person person, int wave, boolean ill) {
        double age = person.decades(wave);
        return -1.7 + 0.35 * age - (person.male() ? 0.4 : 0) + (ill ? 0.7 + 0.1 * age : 0);
    }

    public static double baselineMemory(Person person, boolean ill) {
        return usualMemory(person, 0) - (ill ? 1 : 0);
    }

    /** Mean memory at a wave after baseline. Widowhood acts once, and then only through the last score. */
    public static double memory(Person person, int wave, double lastMemory, boolean ill, boolean newlyWidowed) {
        return usualMemory(person, wave)
                + 0.65 * (lastMemory - usualMemory(person, wave - 1))
                - (ill ? 1.5 : 0)
                + (newlyWidowed ? -2 * (1 + 0.15 * person.decades(wave)) : 0);
    }

    public static double residualSd(int wave) {
        return wave == 0 ? 7 : 4.5;
    }

    private static double usualMemory(Person person, int wave) {
        double age = person.decades(wave);
        double late = Math.max(age, 0);
        double schooling = switch (person.education()) {
            case LOW -> -2.5;
            case INTERMEDIATE -> 0;
            case HIGH -> 3;
        };
        return 36 - 3.2 * age - 0.5 * late * late - (person.male() ? 2 : 0) + schooling;
    }
}

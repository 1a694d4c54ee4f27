package tauflow.synthetic;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Predicate;
import tauflow.random.Key;
import tauflow.synthetic.WidowhoodLaw.Person;

/**
 * A widowhood law's causal effects, found by living each life both ways and keeping those alive in both. It rests on
 * no identification formula, so it can judge one.
 *
 * @param survivalExposed for each wave from 0, the share alive under both regimes; zero where there is no contrast
 * @param survivorDifference Δ for each wave from 0; zero where nobody lives only if unexposed
 */
public record Truth(double meanExposed, double meanUnexposed, double[] survivalExposed, double[] survivorDifference) {
    private static final int LIVES = 1_000_000;

    public double tau() {
        return meanExposed - meanUnexposed;
    }

    /**
     * Simulates a group of the population.
     *
     * @param waves counting the baseline
     * @param onset the wave of first exposure; empty for the paper's contrast, in which each wave is its own onset
     */
    public static Truth of(Variation law, int waves, OptionalInt onset, Predicate<Person> group) {
        Tally[] always = new Tally[waves];
        Tally[] onlyIfUnexposed = new Tally[waves];
        Arrays.setAll(always, wave -> new Tally());
        Arrays.setAll(onlyIfUnexposed, wave -> new Tally());
        Tally pooled = new Tally();
        Key truth = Key.of(0).and("truth");
        int members = 0;
        for (int index = 0; index < LIVES; index++) {
            Key key = truth.and(index);
            WidowhoodLife unexposed = new WidowhoodLife(law, key, WidowhoodLife.NEVER);
            if (!group.test(unexposed.person)) {
                continue;
            }
            members++;
            for (int wave = onset.orElse(1); wave < waves && reach(unexposed, wave).alive; wave++) {
                WidowhoodLife exposed = reach(new WidowhoodLife(law, key, onset.orElse(wave)), wave);
                (exposed.alive ? always : onlyIfUnexposed)[wave].add(exposed, unexposed);
                if (exposed.alive) {
                    pooled.add(exposed, unexposed);
                }
            }
        }
        double people = members;
        double[] differences = new double[waves];
        Arrays.setAll(
                differences,
                wave -> onlyIfUnexposed[wave].count == 0
                        ? 0
                        : always[wave].meanUnexposed() - onlyIfUnexposed[wave].meanUnexposed());
        return new Truth(
                pooled.exposed / pooled.count,
                pooled.meanUnexposed(),
                Arrays.stream(always).mapToDouble(tally -> tally.count / people).toArray(),
                differences);
    }

    private static WidowhoodLife reach(WidowhoodLife life, int wave) {
        while (life.wave < wave) {
            life.advance();
        }
        return life;
    }

    private static final class Tally {
        int count;
        double exposed;
        double unexposed;

        void add(WidowhoodLife ifExposed, WidowhoodLife ifUnexposed) {
            count++;
            exposed += ifExposed.outcome;
            unexposed += ifUnexposed.outcome;
        }

        double meanUnexposed() {
            return unexposed / count;
        }
    }
}

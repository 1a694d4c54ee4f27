package tauflow.synthetic.law;

import tauflow.api.Internal;

/** One person's baseline, and their latest values. Each equation of a law reads it as it stands when its turn comes. */
@Internal
public final class PersonState {
    public final Baseline baseline;
    /** Years over 60. */
    final double older;

    public int wave = -1;
    public boolean alive = true;
    /** Not yet dropped out. */
    public boolean present = true;
    /** Missing this wave alone. */
    public boolean away;

    public boolean skipsConfounder;
    public double confounder;
    public double exposure;
    public double exposureBefore;
    public double outcome;

    /**
     * What is fixed of a person at wave 0.
     *
     * @param frailty standard normal; only some laws use it
     */
    public record Baseline(double age, double male, double frailty) {
        public double named(String column) {
            return switch (column) {
                case "age" -> age;
                case "male" -> male;
                case "frailty" -> frailty;
                default -> throw new IllegalArgumentException("no baseline column is named " + column);
            };
        }
    }

    public PersonState(Baseline baseline) {
        this.baseline = baseline;
        older = baseline.age() - 60;
    }
}

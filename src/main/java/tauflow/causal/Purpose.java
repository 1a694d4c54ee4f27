package tauflow.causal;

/** The names of the simulation's random streams. Changing a number changes every result. */
final class Purpose {
    static final int BASELINE_WEIGHTS = 1;
    static final int SENSITIVITY = 2;
    static final int PSEUDO_PEOPLE = 3;
    static final int REPLICATE = 4;
    static final int NATURAL_COURSE = 5;
    static final int START = 6;
    static final int STAY = 7;
    static final int CONFOUNDER = 8;
    static final int EXPOSURE = 9;
    static final int OUTCOME = 10;
    static final int BLOCK = 11;

    private Purpose() {}

    static int of(Sensitivity.Parameter parameter) {
        return switch (parameter) {
            case UNMEASURED_CONFOUNDING -> 0;
            case DROPOUT_SHIFT -> 1;
            case SURVIVOR_DIFFERENCE -> 2;
            case EXPOSURE_AMONG_DEAD -> 3;
        };
    }
}

package tauflow.simulator;

import tauflow.api.Internal;
import tauflow.causal.Sensitivity;

/** The names of the simulation's random streams. Changing a number changes every result. */
@Internal
public final class Purpose {
    public static final int BASELINE_WEIGHTS = 1;
    public static final int SENSITIVITY = 2;
    public static final int PSEUDO_PEOPLE = 3;
    public static final int REPLICATE = 4;
    public static final int NATURAL_COURSE = 5;
    public static final int START = 6;
    public static final int STAY = 7;
    public static final int CONFOUNDER = 8;
    public static final int EXPOSURE = 9;
    public static final int OUTCOME = 10;
    public static final int BLOCK = 11;
    public static final int PATH = 12;
    public static final int SUPPORT = 13;
    public static final int OVERRULED = 14;

    private Purpose() {}

    public static int of(Sensitivity.Parameter parameter) {
        return switch (parameter) {
            case UNMEASURED_CONFOUNDING -> 0;
            case DROPOUT_SHIFT -> 1;
            case SURVIVOR_DIFFERENCE -> 2;
            case EXPOSURE_AMONG_DEAD -> 3;
            case MONOTONICITY -> 4;
            case MORTALITY_CONFOUNDING -> 5;
        };
    }
}

package tauflow.causal;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import tauflow.causal.Sensitivity.Belief;
import tauflow.causal.Sensitivity.Parameter;

/** Specifications for tests. */
public final class Specs {
    /** Enough to tell equal from unequal, and no more. */
    public static final Sampling BRIEF = new Sampling(2, 50, 20, 1, 1500, 1);

    private Specs() {}

    public static Sensitivity fixed(double xi, double gamma, double delta, double u) {
        return new Sensitivity(
                Map.of(
                        Parameter.UNMEASURED_CONFOUNDING, Belief.fixed(xi),
                        Parameter.DROPOUT_SHIFT, Belief.fixed(gamma),
                        Parameter.SURVIVOR_DIFFERENCE, Belief.fixed(delta),
                        Parameter.EXPOSURE_AMONG_DEAD, Belief.fixed(u)),
                false);
    }

    public static Specification brief(Sensitivity sensitivity) {
        return Specification.of(ModelOptions.DEFAULTS, BRIEF, sensitivity);
    }

    public static Specification simulating(int pseudoPeople, Sensitivity sensitivity) {
        return Specification.of(ModelOptions.DEFAULTS, new Sampling(1, 0, 1, 1, pseudoPeople, 1), sensitivity);
    }

    public static Specification withModel(Specification s, ModelOptions model) {
        return new Specification(
                model, s.sampling(), s.sensitivity(), s.overlap(), s.onset(), s.subgroups(), s.sensitivityAnalysis());
    }

    public static Specification withOnset(Specification s, int onset) {
        return new Specification(
                s.model(),
                s.sampling(),
                s.sensitivity(),
                s.overlap(),
                OptionalInt.of(onset),
                s.subgroups(),
                s.sensitivityAnalysis());
    }

    public static Specification restricted(Specification s) {
        return new Specification(
                s.model(),
                s.sampling(),
                s.sensitivity(),
                Specification.Overlap.RESTRICT,
                s.onset(),
                s.subgroups(),
                s.sensitivityAnalysis());
    }

    public static Specification withSubgroups(Specification s, Specification.Subgrouping... groups) {
        return new Specification(
                s.model(),
                s.sampling(),
                s.sensitivity(),
                s.overlap(),
                s.onset(),
                List.of(groups),
                s.sensitivityAnalysis());
    }

    public static Specification withScenarios(Specification s) {
        return new Specification(s.model(), s.sampling(), s.sensitivity(), s.overlap(), s.onset(), s.subgroups(), true);
    }
}

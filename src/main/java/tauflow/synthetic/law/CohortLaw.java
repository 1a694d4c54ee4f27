package tauflow.synthetic.law;

import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.causal.Question;
import tauflow.cohort.Protocol;
import tauflow.regime.Regime;

/**
 * The equations of a cohort whose exposure can be set by any regime, and the question that is asked of it. An equation
 * for something that happens or not gives a probit index, and ignores the noise.
 */
@Internal
public abstract class CohortLaw {
    /**
     * A law's columns and design.
     *
     * @param waves the usual number, counting the baseline
     */
    public record Study(
            List<String> baseline, String confounder, String exposure, String outcome, int waves, Protocol protocol) {}

    static final Regime ALWAYS = new Regime.Fixed("1");
    static final Regime NEVER = new Regime.Fixed("0");

    CohortLaw() {}

    public abstract Study study();

    public abstract Question question();

    public abstract double survival(PersonState h);

    public abstract double response(PersonState h);

    public abstract double confounder(PersonState h, double noise);

    public abstract double exposure(PersonState h, double noise);

    public abstract double outcome(PersonState h, double noise);

    public boolean exposureIsAmount() {
        return false;
    }

    public double away(PersonState h) {
        return Double.NEGATIVE_INFINITY;
    }

    public double skipsConfounder(PersonState h) {
        return Double.NEGATIVE_INFINITY;
    }

    static Question compare(Map<String, Regime> regimes, String reference) {
        Question usual = Question.of(regimes);
        return new Question(regimes, reference, usual.from(), usual.deathValue(), usual.competing(), usual.strata());
    }
}

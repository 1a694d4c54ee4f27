package tauflow.simulator;

import java.util.function.DoubleBinaryOperator;
import tauflow.api.Internal;
import tauflow.kernel.BlockKernels;
import tauflow.law.Law;
import tauflow.law.Links;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.model.Link;
import tauflow.random.Key;
import tauflow.random.Pool;

/** How the outcome's model, and the sensitivity parameters in its units, turn into means. */
@Internal
public interface OutcomeScale {
    /** Whether a mean is linear in ξ, so that one simulation serves every value of it. */
    boolean linear();

    /**
     * Step 4: each person's φ, less whatever {@link #mean} adds later.
     *
     * @param model μ_Y + shift
     * @param exposedShare the chance that the person is exposed when left alone
     * @param exposed which regime this is
     */
    float[] expected(float[] model, float[] exposedShare, boolean exposed, float[] confounding, Scratch scratch);

    /**
     * Each person's φ, for lives that a regime may have overruled.
     *
     * @param into the chance of having first been overruled into exposure, which gains ξ
     * @param outOf likewise out of it, which loses ξ
     */
    void expected(float[] model, float[] into, float[] outOf, float[] confounding, Scratch scratch, float[] out);

    /** The mean for a value of the model. */
    void expected(float[] model, float[] out);

    /** {@link #amongAlwaysSurvivors} as a function of the mean and the share, for use in very many strata. */
    DoubleBinaryOperator amongAlwaysSurvivors(double survivorDifference);

    /** A regime's mean, from the weighted means of {@link #expected} and of the exposed share. */
    double mean(double expected, double exposedShare, boolean exposed, double confounding);

    /** The always-survivors' mean under a regime, where they are this share of its survivors. */
    double amongAlwaysSurvivors(double mean, double share, double survivorDifference);

    /** Step 6: draws Y. */
    void draw(Law.Mean law, float[] model, Key key, Scratch scratch, float[] out);

    /** The paper's outcome. */
    record Continuous() implements OutcomeScale {
        @Override
        public boolean linear() {
            return true;
        }

        @Override
        public float[] expected(
                float[] model, float[] exposedShare, boolean exposed, float[] confounding, Scratch scratch) {
            return model;
        }

        @Override
        public void expected(
                float[] model, float[] into, float[] outOf, float[] confounding, Scratch scratch, float[] out) {
            for (int i = 0; i < out.length; i++) {
                out[i] = model[i] + confounding[i] * (into[i] - outOf[i]);
            }
        }

        @Override
        public void expected(float[] model, float[] out) {
            Columns.copy(model, out);
        }

        @Override
        public DoubleBinaryOperator amongAlwaysSurvivors(double survivorDifference) {
            return (mean, share) -> amongAlwaysSurvivors(mean, share, survivorDifference);
        }

        @Override
        public double mean(double expected, double exposedShare, boolean exposed, double confounding) {
            return expected + confounding * (exposed ? 1 - exposedShare : -exposedShare);
        }

        @Override
        public double amongAlwaysSurvivors(double mean, double share, double survivorDifference) {
            return mean + survivorDifference * (1 - share);
        }

        @Override
        public void draw(Law.Mean law, float[] model, Key key, Scratch scratch, float[] out) {
            law.addNoise(model, key, scratch.first(), out);
        }
    }

    /** A 0/1 outcome. The parameters shift the link's scale, so every risk stays between 0 and 1. */
    record Binary(Link link) implements OutcomeScale {
        private static final int HALVINGS = 40;

        @Override
        public boolean linear() {
            return false;
        }

        @Override
        public float[] expected(
                float[] model, float[] exposedShare, boolean exposed, float[] confounding, Scratch scratch) {
            float[] risk = scratch.first();
            float[] othersRisk = scratch.second();
            float sign = exposed ? 1 : -1;
            for (int i = 0; i < risk.length; i++) {
                othersRisk[i] = model[i] + sign * confounding[i];
            }
            Links.probabilities(link, model, risk);
            Links.probabilities(link, othersRisk, othersRisk);
            float all = exposed ? 1 : 0;
            for (int i = 0; i < risk.length; i++) {
                risk[i] += (all - sign * exposedShare[i]) * (othersRisk[i] - risk[i]);
            }
            return risk;
        }

        @Override
        public void expected(
                float[] model, float[] into, float[] outOf, float[] confounding, Scratch scratch, float[] out) {
            float[] risk = scratch.first();
            float[] shifted = scratch.second();
            expected(model, risk);
            Columns.copy(risk, out);
            for (int sign = 1; sign >= -1; sign -= 2) {
                float[] share = sign > 0 ? into : outOf;
                for (int i = 0; i < out.length; i++) {
                    shifted[i] = model[i] + sign * confounding[i];
                }
                expected(shifted, shifted);
                for (int i = 0; i < out.length; i++) {
                    out[i] += share[i] * (shifted[i] - risk[i]);
                }
            }
        }

        @Override
        public void expected(float[] model, float[] out) {
            Links.probabilities(link, model, out);
        }

        @Override
        public DoubleBinaryOperator amongAlwaysSurvivors(double survivorDifference) {
            return survivorDifference == 0 ? (mean, share) -> mean : new LinkShift(link, survivorDifference)::ofGroup;
        }

        @Override
        public double mean(double expected, double exposedShare, boolean exposed, double confounding) {
            return expected;
        }

        /** Finds the two groups' risks that are Δ apart on the link's scale and average to the mean. */
        @Override
        public double amongAlwaysSurvivors(double mean, double share, double survivorDifference) {
            if (survivorDifference == 0 || share == 1 || Double.isNaN(mean)) {
                return mean;
            }
            double low = -Links.CERTAIN;
            double high = Links.CERTAIN;
            for (int halving = 0; halving < HALVINGS; halving++) {
                double middle = (low + high) / 2;
                double mixed = share * Links.probability(link, middle)
                        + (1 - share) * Links.probability(link, middle - survivorDifference);
                if (mixed < mean) {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            return Links.probability(link, high);
        }

        @Override
        public void draw(Law.Mean law, float[] model, Key key, Scratch scratch, float[] out) {
            Links.probabilities(link, model, scratch.first());
            Pool.UNIFORM.fill(key, scratch.second());
            BlockKernels.BEST.exceeds(scratch.first(), scratch.second(), out);
        }
    }
}

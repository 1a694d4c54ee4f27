package tauflow.causal;

import java.util.Arrays;
import java.util.List;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Surface;

/** One factor of the observed-data law: a regression, or a constant where the response never varies. */
sealed interface Factor permits Regression, Factor.Constant {
    /** For a binary response. */
    Chance chance(List<ModelDraw> draws, Regime regime);

    /** For a continuous response, or a binary one on its link's scale. */
    Law.Mean mean(List<ModelDraw> draws, Regime regime);

    /** The mean under one regime less the mean under another. */
    Surface difference(List<ModelDraw> draws, Regime first, Regime second);

    record Constant(double value, double origin, boolean binary) implements Factor {
        @Override
        public Chance chance(List<ModelDraw> draws, Regime regime) {
            return (features, out) -> Arrays.fill(out, (float) value);
        }

        @Override
        public Law.Mean mean(List<ModelDraw> draws, Regime regime) {
            float level = (float) (binary ? (2 * value - 1) * Links.CERTAIN : value - origin);
            return new Law.Mean(
                    (features, out) -> Arrays.fill(out, level), 0, binary ? Likelihood.BINARY : Likelihood.NORMAL);
        }

        @Override
        public Surface difference(List<ModelDraw> draws, Regime first, Regime second) {
            return (features, out) -> Arrays.fill(out, 0);
        }
    }
}

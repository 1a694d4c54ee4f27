package tauflow.law.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import tauflow.law.Chance;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.Links;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Surface;

/** One factor of the observed-data law: a regression, or a constant where the response never varies. */
sealed interface Factor permits Regression, Factor.Constant {
    /** For a binary response. */
    Chance chance(List<ModelDraw> draws, int wave, KnownExposures known);

    /** For a continuous response, or a binary one on its link's scale. */
    Law.Mean mean(List<ModelDraw> draws, int wave, KnownExposures known);

    /** The mean under some exposures less the mean under others. */
    Surface difference(List<ModelDraw> draws, int wave, KnownExposures first, KnownExposures second);

    /**
     * A response that never varies.
     *
     * @param origin by wave, what blocks subtract from the response
     */
    record Constant(double value, IntToDoubleFunction origin, boolean binary) implements Factor {
        @Override
        public Chance chance(List<ModelDraw> draws, int wave, KnownExposures known) {
            return (features, out) -> Arrays.fill(out, (float) value);
        }

        @Override
        public Law.Mean mean(List<ModelDraw> draws, int wave, KnownExposures known) {
            float level = (float) (binary ? (2 * value - 1) * Links.CERTAIN : value - origin.applyAsDouble(wave));
            return new Law.Mean(
                    (features, out) -> Arrays.fill(out, level), 0, binary ? Likelihood.BINARY : Likelihood.NORMAL);
        }

        @Override
        public Surface difference(List<ModelDraw> draws, int wave, KnownExposures first, KnownExposures second) {
            return (features, out) -> Arrays.fill(out, 0);
        }
    }
}

package tauflow.results.summarise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import tauflow.causal.Checks;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.results.CheckResults;
import tauflow.results.Draws;
import tauflow.results.Sentences;

/** Holds a continuous outcome's residuals against its assumed errors, and warns of heavy tails and of skew. */
final class ResidualCheck {
    private static final double RARE = 0.001;
    /** Of the skew of the 5% and 95% quantiles about the median.  */
    private static final double MOST_SKEW = 0.15;
    /** The normal deviate for {@link #RARE}. Under normal errors that skew has a standard error of 1 / √n. */
    private static final double RARE_DEVIATE = 3.3;

    private ResidualCheck() {}

    static List<CheckResults.Residuals> of(ModelOptions model, Outline outline, Draws checked, List<String> warnings) {
        List<CheckResults.Residuals> waves = new ArrayList<>();
        double people = 0;
        double farOut = 0;
        double skewPeople = 0;
        double skew = 0;
        double[] every = Checks.residualProbabilities(Integer.MAX_VALUE);
        for (Outline.Contrast contrast : outline.contrasts()) {
            double[] observed = checked.checkMeans(Checks.residuals(contrast.wave()));
            if (observed.length == 0) {
                continue;
            }
            // With fewer people, the outer quantiles are withheld on both sides alike.
            double[] probabilities = Arrays.copyOfRange(
                    every, (every.length - observed.length) / 2, (every.length + observed.length) / 2);
            double tail = checked.checkMeans(Checks.residualTail(contrast.wave()))[0];
            double[] assumed = Arrays.stream(probabilities)
                    .map(p -> Checks.errorQuantile(model, p))
                    .toArray();
            waves.add(new CheckResults.Residuals(
                    contrast.wave(),
                    tail,
                    Checks.TAIL_SHARE,
                    FitChecks.plotted(probabilities),
                    FitChecks.plotted(observed),
                    FitChecks.plotted(assumed)));
            people += contrast.seen();
            farOut += tail * contrast.seen();
            int low = Arrays.binarySearch(probabilities, 0.05);
            if (low >= 0) {
                double high = observed[observed.length - 1 - low];
                skew += contrast.seen()
                        * (high + observed[low] - 2 * observed[observed.length / 2])
                        / (high - observed[low]);
                skewPeople += contrast.seen();
            }
        }
        boolean mixture = model.errors() == ModelOptions.Errors.MIXTURE;
        boolean skewed = Math.abs(skew) > Math.max(MOST_SKEW * skewPeople, RARE_DEVIATE * Math.sqrt(skewPeople));
        if (skewed) {
            warnings.add("the outcome's residuals are skewed to the " + (skew > 0 ? "right; " : "left; ")
                    + (mixture ? "" : "try model.errors: mixture, or ") + "transform the outcome");
        }
        double expected = Checks.TAIL_SHARE * people;
        // A large cohort makes any excess significant, so it must also be a doubling.
        if (farOut > 2 * expected
                && PoissonDistribution.of(expected).survivalProbability((int) Math.round(farOut) - 1) < RARE) {
            String remedy = skewed
                    ? "try model.errors: mixture, or "
                    : model.errors() == ModelOptions.Errors.T
                            ? "lower model.degrees_of_freedom, or "
                            : "try model.errors: t, or ";
            warnings.add("the outcome's residuals have heavier tails than assumed: "
                    + Sentences.percent(farOut / people) + " lie where " + Sentences.percent(Checks.TAIL_SHARE)
                    + " should; " + (mixture ? "" : remedy) + "transform the outcome");
        }
        return waves;
    }
}

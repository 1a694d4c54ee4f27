package tauflow.results.summarise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import tauflow.causal.Checks;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.CheckResults;
import tauflow.results.Draws;
import tauflow.results.Sentences;

/** Compares residuals with the assumed errors: the outcome's, and each continuous confounder's. */
final class ResidualCheck {
    private static final double RARE = 0.001;
    /** Of {@link Checks#skew}. */
    private static final double MOST_SKEW = 0.15;
    /** The normal deviate for {@link #RARE}. Under normal errors that skew has a standard error of 1 / √n. */
    private static final double RARE_DEVIATE = 3.3;

    private ResidualCheck() {}

    static List<CheckResults.Residuals> of(
            ModelOptions model, Outline outline, Flow flow, Draws checked, List<String> warnings) {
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
            double own = Checks.skew(observed);
            if (!Double.isNaN(own)) {
                skew += contrast.seen() * own;
                skewPeople += contrast.seen();
            }
        }
        boolean mixture = model.errors() == ModelOptions.Errors.MIXTURE;
        boolean skewed = skewed(skew / skewPeople, skewPeople);
        if (skewed) {
            warnings.add("the outcome's residuals are skewed to the " + (skew > 0 ? "right; " : "left; ")
                    + (mixture ? "" : "try model.errors: mixture, or ") + "transform the outcome");
        }
        if (heavyTailed(farOut, people)) {
            String remedy = skewed
                    ? "try model.errors: mixture, or "
                    : model.errors() == ModelOptions.Errors.T
                            ? "lower model.degrees_of_freedom, or "
                            : "try model.errors: t, or ";
            warnings.add("the outcome's residuals have heavier tails than assumed: "
                    + Sentences.percent(farOut / people) + " lie where " + Sentences.percent(Checks.TAIL_SHARE)
                    + " should; " + (mixture ? "" : remedy) + "transform the outcome");
        }
        warnOfConfounders(mixture, flow, checked, warnings);
        return waves;
    }

    private static void warnOfConfounders(boolean mixture, Flow flow, Draws checked, List<String> warnings) {
        List<String> columns = checked.all().stream()
                .flatMap(draw -> draw.checks().keySet().stream())
                .filter(key -> key.startsWith(Checks.CONFOUNDER_RESIDUALS))
                .distinct()
                .sorted()
                .filter(key -> {
                    double[] sums = checked.checkMeans(key);
                    long draws = checked.all().stream()
                            .filter(draw -> draw.checks().containsKey(key))
                            .count();
                    // To the variance of the observed skew adds that of the drawn ones' mean.
                    return skewed(sums[0] / sums[1], sums[1] / (1 + 1.0 / draws)) || heavyTailed(sums[2], sums[3]);
                })
                .map(key -> Text.brief(flow.label(key.substring(Checks.CONFOUNDER_RESIDUALS.length()))))
                .toList();
        if (!columns.isEmpty()) {
            boolean one = columns.size() == 1;
            warnings.add("the " + (one ? "confounder " : "confounders ") + Text.list(columns, "and")
                    + (one ? " is" : " are") + " more skewed or heavy-tailed than the errors allow; "
                    + (mixture ? "" : "try model.errors: mixture, or ") + "transform " + (one ? "it" : "them"));
        }
    }

    /** A large cohort makes any excess significant, so it must also be a doubling. */
    private static boolean heavyTailed(double farOut, double people) {
        double expected = Checks.TAIL_SHARE * people;
        return farOut > 2 * expected
                && PoissonDistribution.of(expected).survivalProbability((int) Math.round(farOut) - 1) < RARE;
    }

    private static boolean skewed(double skew, double people) {
        return Math.abs(skew) > Math.max(MOST_SKEW, RARE_DEVIATE / Math.sqrt(people));
    }
}

package tauflow.bart;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import tauflow.api.Internal;
import tauflow.model.Likelihood;

/**
 * How the linear terms beside a forest treat its predictors, each of which has one.
 *
 * @param exposures the exposures and their propensities, whose slopes are effects and so are hardly shrunk
 * @param effectScale the scale of those slopes' prior, as a multiple of the noise
 * @param older the predictors that stand for the older history
 * @param bent those whose line may bend in its tails
 * @param wave the one that is the wave's number, if the slopes may differ between waves
 * @param detail at most 1; it multiplies the priors' scales for the older history, the bends and those differences,
 *     and the prior variance of the forest
 * @param collapsed whether a rare response's slopes also get {@link CollapsedMoves}, which change only how fast they mix
 * @param interactions pairs of exposures, each of which has a term for its product. Trees alone would shrink that to little.
 */
@Internal
public record LinearTerms(
        List<Integer> exposures,
        double effectScale,
        List<Integer> older,
        List<Integer> bent,
        OptionalInt wave,
        double detail,
        boolean collapsed,
        List<List<Integer>> interactions) {
    /**
     * One unit of a probit multiplies a rare risk by over ten. With no event in an arm, a prior that wide would lead to
     * near certainty that the arm has almost no risk.
     */
    private static final double PROBIT_EFFECT = 0.5;
    /**
     * With fewer events than this, the detail is shrunk in step with the posterior sd. Few events cannot tell dozens of
     * slopes apart, and whatever bias the shrinking leaves stays as small a share of that sd.
     */
    private static final double EVENTS_FOR_ALL_DETAIL = 1000;

    /** One straight line each. */
    public static LinearTerms plain(List<Integer> exposures) {
        return new LinearTerms(exposures, 1, List.of(), List.of(), OptionalInt.empty(), 1, false, List.of());
    }

    /**
     * Those of {@code model.linear_terms}.
     *
     * @param numbers the predictors that are neither indicators nor the wave's number
     */
    public static LinearTerms flexible(
            List<Integer> exposures,
            List<Integer> older,
            List<Integer> numbers,
            OptionalInt wave,
            List<List<Integer>> interactions,
            Likelihood likelihood,
            double[] response) {
        double ones = Arrays.stream(response).sum();
        return new LinearTerms(
                exposures,
                likelihood.binary() ? PROBIT_EFFECT : 1,
                older,
                numbers.stream()
                        .filter(k -> !exposures.contains(k) && !older.contains(k))
                        .toList(),
                wave,
                likelihood.binary()
                        ? Math.min(1, Math.sqrt(Math.min(ones, response.length - ones) / EVENTS_FOR_ALL_DETAIL))
                        : 1,
                true,
                interactions);
    }
}

package tauflow.results.summarise;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.causal.Checks;
import tauflow.causal.Outline;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.CheckResults;
import tauflow.results.Draws;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** Sets imputed values beside observed ones, in summary only, and warns where the chains disagree on them. */
final class ImputationCheck {
    /** Looser than τ's, as it is the worst of many, each from about 100 draws. */
    private static final double HIGHEST_RHAT = 1.2;

    private static final int FEWEST_DRAWS_A_CHAIN = 10;

    private ImputationCheck() {}

    static List<CheckResults.Imputation> of(Outline outline, Flow flow, Draws checked, List<String> warnings) {
        List<Estimate> estimates = checked.check(Checks.IMPUTED);
        boolean judged = checked.byChain().values().stream().allMatch(chain -> chain.size() >= FEWEST_DRAWS_A_CHAIN);
        List<CheckResults.Imputation> all = IntStream.range(0, estimates.size())
                .mapToObj(k -> new CheckResults.Imputation(
                        labelled(outline.imputed().get(k), flow),
                        estimates.get(k),
                        judged
                                ? checked.diagnostics(draw ->
                                                requireNonNull(draw.checks().get(Checks.IMPUTED))[k])
                                        .rhat()
                                : Double.NaN))
                .toList();
        all.stream()
                .filter(one -> one.rhat() > HIGHEST_RHAT)
                .max(Comparator.comparingDouble(CheckResults.Imputation::rhat))
                .ifPresent(
                        worst -> warnings.add(
                                "the imputations mix poorly: R-hat is " + Sentences.fixed(worst.rhat(), 2) + " for "
                                        + Text.brief(worst.subject().column())
                                        + (worst.subject().baseline()
                                                ? ""
                                                : " at wave " + worst.subject().wave())
                                        + "; raise sampling.burn_in and sampling.thin, or leave out a column that is mostly blank"));
        return all;
    }

    private static Outline.Imputed labelled(Outline.Imputed one, Flow flow) {
        return new Outline.Imputed(
                flow.label(one.column()),
                one.baseline(),
                one.wave(),
                one.statistic(),
                one.level(),
                one.observed(),
                one.observedPeople(),
                one.imputedPeople());
    }
}

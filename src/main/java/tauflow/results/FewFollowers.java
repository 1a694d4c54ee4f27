package tauflow.results;

import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.Optional;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.cohort.Flow;

/** One of τ's regimes that almost nobody followed. The answer says so itself, as it is quoted without the warnings. */
@Internal
public record FewFollowers(String regime, long people) {
    private static final int FEW = 10;

    /** Followers are not counted for a continuous exposure, since hardly anyone takes exactly a given amount. */
    public static Optional<FewFollowers> of(PlannedComparison comparison, Flow flow) {
        return Stream.of(comparison.compared().get(0), comparison.reference())
                .filter(any -> comparison.exposureKind() != Outline.ExposureKind.AMOUNT
                        && comparison.interventions().confounders().isEmpty())
                .map(comparison::regime)
                .map(arm -> new FewFollowers(Labels.title(arm, flow), followers(arm, comparison)))
                .filter(side -> side.people < FEW)
                .min(Comparator.comparingLong(FewFollowers::people));
    }

    /** Where each wave is a trial of its own, τ rests on the followers of them all. */
    private static long followers(Outline.Arm arm, PlannedComparison comparison) {
        IntSummaryStatistics counts = arm.followers().stream()
                .mapToInt(people -> people)
                .filter(people -> people >= 0)
                .summaryStatistics();
        return comparison.sequential() && counts.getCount() > 0 ? counts.getSum() : counts.getMin();
    }

    public String sentence() {
        return (people == 0 ? "Nobody" : "Fewer than " + FEW + " people") + " followed “" + regime
                + "” to the end, so this rests on the models and not on the data.";
    }
}

package tauflow.question;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.causal.Measure;
import tauflow.cohort.Cohort;
import tauflow.cohort.Status;
import tauflow.cohort.Text;
import tauflow.law.RiskSets;
import tauflow.law.block.Step;

/** Counts the deaths or events that a comparison of risks rests on, and says so where they are few. */
record EventCounts(Cohort cohort, Comparison comparison, Followers followers) {
    private static final int FEW_IN_ALL = 20;
    private static final int FEW_IN_AN_ARM = 5;

    /** @param binaryOutcome whether a measured outcome is 0 or 1 */
    Optional<String> warning(boolean binaryOutcome) {
        boolean measured = comparison.target() == Measure.ALWAYS_SURVIVORS;
        if (measured && !binaryOutcome) {
            return Optional.empty();
        }
        IntPredicate ends = measured ? rarerValue() : ends();
        int all = cohort.where(ends).length;
        if (all == 0) {
            return Optional.of("nobody who is followed "
                            + (comparison.target() == Measure.RISK
                                    ? "has the event, so every risk and effect is exactly zero; check codes.event"
                                    : "dies, so every effect is exactly zero; check the codes of vital status")
                            + ", and the unused person-waves")
                    .filter(warning -> !measured);
        }
        // Only the arms of a single assignment are sure to be different people.
        boolean arms = cohort.protocol().singleAssignment()
                && !comparison.exposureIsAmount()
                && comparison.regimes().stream()
                        .allMatch(regime -> regime.fixedAt(0).isPresent());
        // The count of a tiny arm would show one person's fate, and such an arm has a warning of its own.
        Map<String, Integer> byArm = new LinkedHashMap<>();
        IntStream.range(0, arms ? comparison.names().size() : 0)
                .filter(k -> cohort.where(followers.through(k, 0)).length >= ComparedPeople.FEW)
                .forEach(k ->
                        byArm.put(comparison.names().get(k), cohort.where(ends.and(followers.through(k, 0))).length));
        if (all >= FEW_IN_ALL && byArm.values().stream().allMatch(count -> count >= FEW_IN_AN_ARM)) {
            return Optional.empty();
        }
        String kind = comparison.target() == Measure.ALIVE ? "death" : "event";
        List<String> counts = byArm.entrySet().stream()
                .map(arm -> arm.getValue() + " under " + Text.brief(arm.getKey()))
                .toList();
        return Optional.of("few " + kind + (all < FEW_IN_ALL ? "s" : "s in an arm") + ": the comparison rests on "
                + Text.count(all, kind, kind + "s")
                + (counts.isEmpty() ? "" : " (" + Text.list(counts, "and") + ")")
                + ", so the prior shapes its interval, especially for a ratio; report the counts beside it");
    }

    /** Those whom the models see have the event, or for survival die. */
    private IntPredicate ends() {
        RiskSets riskSets = new RiskSets(cohort);
        return comparison.waves().stream()
                .map(j -> comparison.target() == Measure.RISK
                        ? riskSets.at(j, Step.OUTCOME)
                                .and(p -> cohort.wave(j).outcome().values()[p] == 1)
                        : riskSets.at(j, Step.SURVIVAL).and(p -> cohort.wave(j).status()[p] == Status.DEAD))
                .reduce(IntPredicate::or)
                .orElseThrow();
    }

    /** Those who have the rarer value of a 0/1 outcome at the last wave. */
    private IntPredicate rarerValue() {
        double[] values = cohort.wave(comparison.lastWave())
                .outcomes()
                .get(comparison.outcome())
                .values();
        int rarer = cohort.where(p -> values[p] == 1).length <= cohort.where(p -> values[p] == 0).length ? 1 : 0;
        return p -> values[p] == rarer;
    }
}

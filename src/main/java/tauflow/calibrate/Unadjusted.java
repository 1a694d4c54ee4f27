package tauflow.calibrate;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import tauflow.cohort.Cohort;
import tauflow.cohort.Wave;
import tauflow.law.RiskSets;

/** The exposed against the unexposed, with no adjustment. Where exposure does nothing, this is its confounding. */
final class Unadjusted {
    private Unadjusted() {}

    /**
     * By latest exposure: the difference in risk by the last wave, or in the mean outcome averaged over the waves.
     *
     * @param firstExposure whether to compare only people who were unexposed at the wave before
     */
    static double difference(Cohort cohort, boolean firstExposure) {
        RiskSets riskSets = new RiskSets(cohort);
        double freeExposed = 1;
        double freeUnexposed = 1;
        double sum = 0;
        double weights = 0;
        for (int wave = 1; wave <= cohort.lastWave(); wave++) {
            int j = wave;
            IntPredicate compared = Recorded.outcomeKnown(cohort, riskSets, j)
                    .and(person -> !firstExposure || cohort.atRisk(j, person));
            int before = Recorded.exposureBefore(cohort, j);
            IntFunction<DoubleSummaryStatistics> outcomes = exposure -> Arrays.stream(cohort.where(compared))
                    .filter(person -> Recorded.latest(cohort, Wave::exposure, before, person) == exposure)
                    .mapToDouble(person -> Recorded.outcome(cohort, j, person))
                    .summaryStatistics();
            DoubleSummaryStatistics exposed = outcomes.apply(1);
            DoubleSummaryStatistics unexposed = outcomes.apply(0);
            if (exposed.getCount() > 0 && unexposed.getCount() > 0) {
                double weight = 1 / (1.0 / exposed.getCount() + 1.0 / unexposed.getCount());
                sum += weight * (exposed.getAverage() - unexposed.getAverage());
                weights += weight;
                freeExposed *= 1 - exposed.getAverage();
                freeUnexposed *= 1 - unexposed.getAverage();
            }
        }
        return Recorded.endsFollowUp(cohort) ? freeUnexposed - freeExposed : sum / weights;
    }
}

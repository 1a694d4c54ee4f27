package tauflow.calibrate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Text;
import tauflow.cohort.Wave;
import tauflow.summary.Samples;

/**
 * A cohort whose exposure is 0 or 1.
 *
 * @param note what stands in for an amount or a category, in words
 */
record BinaryExposure(Cohort cohort, Optional<String> note) {
    static BinaryExposure of(Cohort cohort) {
        List<Column> byWave = cohort.waves().stream()
                .limit(cohort.protocol().singleAssignment() ? 1 : Long.MAX_VALUE)
                .map(Wave::exposure)
                .toList();
        if (byWave.get(0).categorical()) {
            double commonest = Canonical.levels(byWave)[0];
            return split(
                    cohort,
                    level -> level != commonest,
                    "a category",
                    "any level but the commonest, " + Text.quote(byWave.get(0).label(commonest)));
        }
        if (!cohort.exposureIsAmount()) {
            return new BinaryExposure(cohort, Optional.empty());
        }
        double[] amounts = Samples.sorted(Recorded.values(byWave.stream()));
        double median = Samples.quantile(amounts, 0.5);
        return median < amounts[amounts.length - 1]
                ? split(cohort, amount -> amount > median, "an amount", "more than the median")
                : split(cohort, amount -> amount == median, "an amount", "the highest amount");
    }

    private static BinaryExposure split(Cohort cohort, DoublePredicate exposed, String kind, String meaning) {
        List<Wave> waves = cohort.waves().stream()
                .map(wave -> new Wave(
                        wave.status(),
                        wave.confounders(),
                        Column.numeric(
                                wave.exposure().name(),
                                Arrays.stream(wave.exposure().values())
                                        .map(value -> Double.isNaN(value) ? value : exposed.test(value) ? 1 : 0)
                                        .toArray()),
                        wave.outcome()))
                .toList();
        return new BinaryExposure(
                cohort.with(waves),
                Optional.of("Your exposure is " + kind + ". The invented one is 0 or 1, and imitates having " + meaning
                        + ". So the models of " + kind + " are not tested."));
    }
}

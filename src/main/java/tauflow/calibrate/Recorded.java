package tauflow.calibrate;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.law.RiskSets;
import tauflow.law.block.Step;

/** Reads a cohort's records. Where the question is survival, death counts as the outcome. */
final class Recorded {
    private Recorded() {}

    static double[] values(Stream<Column> columns) {
        return columns.flatMapToDouble(column -> Arrays.stream(column.values()))
                .filter(value -> !Double.isNaN(value))
                .toArray();
    }

    /** A person's last value up to a wave; NaN if there is none. */
    static double latest(Cohort cohort, Function<Wave, Column> variable, int wave, int person) {
        double value = Double.NaN;
        for (int j = wave; j >= 0 && Double.isNaN(value); j--) {
            value = variable.apply(cohort.wave(j)).values()[person];
        }
        return value;
    }

    static boolean survival(Cohort cohort) {
        return cohort.wave(0).outcome().name().isEmpty();
    }

    /** Whether a person can have the outcome only once. */
    static boolean endsFollowUp(Cohort cohort) {
        return survival(cohort) || cohort.protocol().event();
    }

    /** The waves after baseline at which anyone's outcome is known. */
    static int[] outcomeWaves(Cohort cohort) {
        RiskSets riskSets = new RiskSets(cohort);
        return IntStream.rangeClosed(1, cohort.lastWave())
                .filter(wave -> cohort.where(outcomeKnown(cohort, riskSets, wave)).length > 0)
                .toArray();
    }

    static IntPredicate outcomeKnown(Cohort cohort, RiskSets riskSets, int wave) {
        return riskSets.at(wave, survival(cohort) ? Step.SURVIVAL : Step.OUTCOME);
    }

    static double outcome(Cohort cohort, int wave, int person) {
        if (survival(cohort)) {
            return cohort.wave(wave).status()[person] == Status.DEAD ? 1 : 0;
        }
        return cohort.wave(wave).outcome().values()[person];
    }

    /** Whether a wave's exposure comes before its outcome. */
    static boolean exposureFirst(Cohort cohort) {
        return cohort.protocol().order() == Protocol.Order.SAME_WAVE && !survival(cohort);
    }

    /** The last wave whose exposure comes before a wave's outcome. */
    static int exposureBefore(Cohort cohort, int wave) {
        return cohort.protocol().singleAssignment() ? 0 : exposureFirst(cohort) ? wave : wave - 1;
    }

    /** The waves at which exposure is decided. */
    static int[] exposureWaves(Cohort cohort) {
        return IntStream.rangeClosed(0, cohort.protocol().singleAssignment() ? 0 : cohort.lastWave())
                .filter(wave -> cohort.wave(wave).exposure().measured())
                .toArray();
    }

    /** The share of those waves' records that are exposed. */
    static double shareExposed(Cohort cohort) {
        return Arrays.stream(values(Arrays.stream(exposureWaves(cohort))
                        .mapToObj(wave -> cohort.wave(wave).exposure())))
                .average()
                .orElse(Double.NaN);
    }
}

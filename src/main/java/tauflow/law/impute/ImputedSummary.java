package tauflow.law.impute;

import java.util.Arrays;
import java.util.stream.Stream;
import tauflow.causal.Checks;
import tauflow.causal.Outline;
import tauflow.cohort.Column;
import tauflow.law.Blanks;
import tauflow.law.block.Field;
import tauflow.law.block.Values;
import tauflow.summary.Samples;

/**
 * One number that sets a variable's imputed values beside its observed ones: their mean or sd, or a level's share.
 *
 * @param level whose share it is; NaN for a number
 */
record ImputedSummary(Blanks.Cells variable, Outline.Imputed.Statistic statistic, double level) {
    /** None that would describe fewer than five people, or name a level that fewer were seen to have. */
    static Stream<ImputedSummary> of(Blanks.Cells variable) {
        Field field = variable.field();
        double[] observed = observed(field);
        if (Math.min(variable.people().length, observed.length) < Checks.FEWEST_PEOPLE) {
            return Stream.empty();
        }
        if (!field.discrete()) {
            return Arrays.stream(observed).allMatch(value -> value == 0 || value == 1)
                    ? Stream.of(new ImputedSummary(variable, Outline.Imputed.Statistic.SHARE, 1))
                    : Stream.of(Outline.Imputed.Statistic.MEAN, Outline.Imputed.Statistic.SD)
                            .map(statistic -> new ImputedSummary(variable, statistic, Double.NaN));
        }
        return Arrays.stream(field.levels())
                .filter(level ->
                        Arrays.stream(observed).filter(value -> value == level).count() >= Checks.FEWEST_PEOPLE)
                .mapToObj(level -> new ImputedSummary(variable, Outline.Imputed.Statistic.SHARE, level));
    }

    double imputed(Values values) {
        double[] column = values.of(variable.field());
        return over(Arrays.stream(variable.people()).mapToDouble(p -> column[p]).toArray());
    }

    Outline.Imputed outline() {
        Column column = variable.field().column();
        double[] observed = observed(variable.field());
        return new Outline.Imputed(
                column.name(),
                variable.step() == null,
                variable.wave(),
                statistic,
                Double.isNaN(level) ? "" : column.label(level),
                over(observed),
                observed.length,
                variable.people().length);
    }

    private double over(double[] values) {
        return switch (statistic) {
            case MEAN -> Samples.mean(values);
            case SD -> Math.sqrt(Samples.variance(values));
            case SHARE ->
                (double) Arrays.stream(values).filter(value -> value == level).count() / values.length;
        };
    }

    private static double[] observed(Field field) {
        return Arrays.stream(field.column().values())
                .filter(value -> !Double.isNaN(value))
                .toArray();
    }
}

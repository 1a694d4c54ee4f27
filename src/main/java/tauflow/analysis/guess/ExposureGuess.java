package tauflow.analysis.guess;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import tauflow.cohort.Value;

/**
 * A value that might mean "exposed": one that few start with, some take on, and few leave.
 *
 * @param reverts whether anyone leaves it
 * @param doubt lower for a likelier exposure
 */
record ExposureGuess(ColumnByWave column, Value level, boolean reverts, double doubt) {
    private static final int MOST_LEVELS = 8;

    static Optional<ExposureGuess> best(List<ColumnByWave> varying) {
        return varying.stream()
                .filter(column -> column.levels(MOST_LEVELS).size() <= MOST_LEVELS)
                .flatMap(column -> column.levels(MOST_LEVELS).stream()
                        .filter(level -> !column.flag() || level.flag() == 1)
                        .flatMap(level -> of(column, level).stream()))
                .min(Comparator.comparingDouble(ExposureGuess::doubt));
    }

    void write(DraftLines sketch) {
        sketch.guess("columns.exposure", column.name(), "few start with it, and it mostly lasts");
        if (!column.flag()) {
            sketch.guess(
                    "codes.exposed",
                    List.of(level.key()),
                    level.label().isEmpty() ? "the value that lasts" : level.label());
        }
        if (reverts) {
            sketch.guess("policies.exposure_reverts", "ever", "some exposures end; this carries them forward");
        }
    }

    private static Optional<ExposureGuess> of(ColumnByWave column, Value level) {
        Predicate<Value> exposed = column.flag()
                ? value -> value.flag() == 1
                : value -> value.key().equals(level.key());
        int onsets = 0;
        int reversions = 0;
        for (List<Value> own : column.people()) {
            List<Boolean> course = own.stream()
                    .filter(value -> !value.missing())
                    .map(exposed::test)
                    .toList();
            int first = course.indexOf(true);
            onsets += first > 0 ? 1 : 0;
            reversions += first > 0 && course.lastIndexOf(false) > first ? 1 : 0;
        }
        if (onsets == 0) {
            return Optional.empty();
        }
        double doubt = 2 * column.shareAtBaseline(exposed)
                + reversions / (double) onsets
                + (column.flag() ? 0 : 0.25)
                + 1.0 / onsets
                - (column.named("z|a|.*(expos|treat).*") ? 1 : 0);
        return Optional.of(new ExposureGuess(column, level, reversions > 0, doubt));
    }
}

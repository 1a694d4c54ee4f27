package tauflow.analysis.guess;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import tauflow.cohort.Value;

/** Guesses the exposure where the data single one out, and drafts the codes and regimes that an exposure needs. */
final class ExposureGuess {
    private static final int MOST_LEVELS = 8;
    /** The effect of onset leaves out those exposed at the start, which is no longer the study if they are many. */
    private static final double MOST_EXCLUDED = 0.25;

    private ExposureGuess() {}

    /** The one column that is named as an exposure and changes, or else the one that begins during follow-up. */
    static Optional<NamedColumn> among(List<ColumnByWave> usable) {
        List<ColumnByWave> varying =
                usable.stream().filter(ColumnByWave::varies).toList();
        List<ColumnByWave> named =
                varying.stream().filter(column -> column.hints(Hint.TREATMENT)).toList();
        if (named.size() == 1) {
            return Optional.of(NamedColumn.guessed(named.get(0), "from its name"));
        }
        List<ColumnByWave> beginning = varying.stream()
                .filter(column ->
                        !column.hints(Hint.OUTCOME, Hint.LATER) && onset(column).isPresent())
                .toList();
        boolean assigned = usable.stream().anyMatch(column -> column.hints(Hint.TREATMENT));
        return beginning.size() == 1 && !assigned
                ? Optional.of(
                        NamedColumn.guessed(beginning.get(0), "the only column that nobody starts with and that lasts"))
                : Optional.empty();
    }

    /** @param needsRegimes whether the outcome or the file's shape rules out the effect of onset */
    static void write(NamedColumn exposure, boolean needsRegimes, boolean outcomeKnown, DraftLines draft) {
        ColumnByWave column = exposure.column();
        Optional<Value> level = column.flag() ? Optional.empty() : exposedLevel(exposure);
        level.ifPresent(value -> writeCodes(column, value, draft));
        if (!column.flag() && level.isEmpty()) {
            if (column.measurement()) {
                writeShift(column, draft);
            } else if (exposure.byWave()) {
                writeLevels(column, draft);
            }
            return;
        }
        if (!exposure.byWave() || !outcomeKnown) {
            return;
        }
        Courses.Uptake uptake = Courses.uptake(column, level.map(Courses::same).orElse(value -> value.flag() == 1));
        if (needsRegimes || uptake.reversions() > 0 || uptake.atStart() > MOST_EXCLUDED) {
            draft.guess(
                    "regimes.always",
                    "exposed",
                    needsRegimes
                            ? "this outcome is compared between regimes"
                            : uptake.reversions() > 0
                                    ? "the exposure stops as well as starts"
                                    : "many are exposed from the start");
            draft.set("regimes.never", "unexposed", "the last is the reference");
            if (!needsRegimes && uptake.reversions() > 0) {
                draft.offer(
                        "policies.exposure_reverts", "ever", "in place of regimes, for the effect of first exposure");
            }
        }
    }

    /** The one value that nobody starts with, that some take on, and that few of them leave. */
    private static Optional<Value> onset(ColumnByWave column) {
        if (column.levels().size() > MOST_LEVELS
                || (column.numeric()
                        && column.levels().size() > 2
                        && column.levels().get(0).label().isEmpty())) {
            return Optional.empty();
        }
        List<Value> lasting = column.levels().stream()
                .filter(level -> !column.flag() || level.flag() == 1)
                .filter(level -> {
                    Predicate<Value> has = column.flag() ? value -> value.flag() == 1 : Courses.same(level);
                    Courses.Uptake uptake = Courses.uptake(column, has);
                    return uptake.atStart() <= 0.02
                            && uptake.onsets() >= 3
                            && uptake.reversions() <= 0.25 * uptake.onsets();
                })
                .toList();
        return lasting.size() == 1 || column.flag() ? lasting.stream().findFirst() : Optional.empty();
    }

    private static Optional<Value> exposedLevel(NamedColumn exposure) {
        List<Value> levels = exposure.column().levels();
        Optional<Value> onset = exposure.byWave() ? onset(exposure.column()) : Optional.empty();
        return onset.isPresent() || levels.size() != 2
                ? onset
                : Optional.of(levels.get(Hint.CONTROL.in(levels.get(1).words()) ? 0 : 1));
    }

    private static void writeCodes(ColumnByWave column, Value level, DraftLines draft) {
        List<Value> others =
                column.levels().stream().filter(value -> !value.equals(level)).toList();
        draft.doubt(
                "codes.exposed",
                List.of(DraftLines.code(level)),
                (level.label().isEmpty() ? "" : level.label() + "; ") + "the effect is of this against the "
                        + (others.size() == 1 ? "other" : "others"));
        draft.set("codes.unexposed", others.stream().map(DraftLines::code).toList(), "any other value is refused");
    }

    private static void writeLevels(ColumnByWave column, DraftLines draft) {
        Value reference = column.levels().stream()
                .filter(level -> Hint.CONTROL.in(level.words()))
                .findFirst()
                .orElse(column.levels().get(0));
        column.levels().stream()
                .filter(level -> !level.equals(reference))
                .limit(MOST_LEVELS)
                .forEach(level -> writeLevel(level, "everyone has this value throughout", draft));
        writeLevel(reference, "the last is the reference", draft);
    }

    private static void writeLevel(Value level, String why, DraftLines draft) {
        String name = DraftLines.code(level).replaceAll("[^\\p{L}\\d.-]+", "_");
        draft.guess("regimes.always_" + name, Map.of("fixed", DraftLines.code(level)), why);
    }

    private static void writeShift(ColumnByWave column, DraftLines draft) {
        double[] amounts =
                column.filled().mapToDouble(value -> value.cell().number()).toArray();
        double least = Associations.quantile(amounts, 0);
        double spread = Associations.quantile(amounts, 0.75) - Associations.quantile(amounts, 0.25);
        double step = spread > 0 ? spread / 2 : (Associations.quantile(amounts, 1) - least) / 10;
        Map<String, String> lower = new LinkedHashMap<>();
        lower.put("shift", BigDecimal.valueOf(-step).round(new MathContext(1)).toPlainString());
        lower.put(
                "min",
                BigDecimal.valueOf(least)
                        .round(new MathContext(3, RoundingMode.CEILING))
                        .stripTrailingZeros()
                        .toPlainString());
        draft.doubt("regimes.lower", lower, "an amount needs a change to compare; choose one that means something");
        draft.set("regimes.usual", "natural", "the last is the reference");
    }
}

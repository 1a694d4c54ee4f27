package tauflow.draft;

import static tauflow.draft.Lists.first;
import static tauflow.draft.Lists.head;
import static tauflow.draft.Statistics.correlation;
import static tauflow.draft.Statistics.sd;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.draft.Question.Option;

/** Finds the last wave before a single assignment. Adjusting for a later one would hide the effect up to then. */
final class Baseline {
    private Baseline() {}

    /**
     * A wave, one of the {@code columns}, or null if every wave follows the exposure.
     *
     * @param columns those outside the waves that could hold a wide table's baseline
     */
    static @Nullable String ask(Layout layout, List<Series> columns, Interview interview) {
        List<String> waves = layout.waves();
        Series outcome = layout.outcome();
        if (waves.size() < 2
                || layout.exposure() == null
                || !layout.assigned()
                || outcome == null
                || !outcome.varies()) {
            return head(waves);
        }
        List<String> early = waves.subList(0, waves.size() - 1);
        String zero = first(early, wave -> Cell.parse(wave).number() == 0 || LongTable.days(wave) == 0);
        List<Option> options = new ArrayList<>(Option.of(early));
        columns.forEach(column -> options.add(new Option(column.name(), "this column holds the outcome's baseline")));
        options.add(new Option(Question.NONE, "every wave came after it"));
        String text = "Which wave is the baseline, the last before " + layout.exposure() + " was given?";
        String likely = zero == null ? waves.get(0) : zero;
        String doubt = doubt(layout, outcome);
        if (doubt != null) {
            interview.caution(
                    "The first wave is taken as the baseline, but " + doubt
                            + ". If it follows the exposure, the answer leaves out the effect up to then:"
                            + " set file.rows: interval, or give the baseline a wave of its own.",
                    rules -> !rules.design().intervalRows()
                            && rules.columns().byWave().isEmpty());
            Series apart = first(columns, column -> column.named(Hint.BASELINE));
            likely = apart == null ? Question.NONE : apart.name();
            text += " Note that " + doubt + ".";
        }
        // Negative times may be a run-in, or only times counted from the middle of the study.
        boolean sure =
                doubt == null && zero != null && !(Cell.parse(waves.get(0)).number() < 0);
        String chosen = interview.one("baseline", text, options, likely, sure);
        return Question.NONE.equals(chosen) ? null : chosen;
    }

    private static @Nullable String doubt(Layout layout, Series outcome) {
        double[] first = outcome.each(outcome::start);
        if (outcome.named(Hint.LATER) && sd(first) > 0) {
            return outcome + " looks like a change, and is not 0 at the first wave";
        }
        for (Series column :
                layout.fixed(one -> one.measurement() == outcome.measurement() && one.named(Hint.BASELINE))) {
            boolean related = !outcome.measurement() || correlation(column.each(column::end), first) > 0.4;
            if (related && Screening.agreement(column, outcome::opening) < 0.9) {
                return column + " looks like the baseline of " + outcome + ", and differs from its first wave";
            }
        }
        return null;
    }
}

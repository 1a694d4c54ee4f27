package tauflow.law.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import tauflow.law.block.Average;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Step;

/**
 * What a pooled model sees of a variable before its last measurement. People differ in their long-run level, so
 * old measurements remain predictive, and leaving them out confounds the exposures that followed them. They enter as averages
 * over spans that double in length, so that dozens of waves need only a few predictors.
 */
final class OlderHistory {
    /** How many measurements back each span begins. The last ends with the history. */
    private static final int[] SPANS = {2, 3, 5, 9, 17};
    /** From this many measurements on, the first has a predictor of its own, as it may have set what followed. */
    private static final int FIRST_APART = 4;

    private final BlockLayout layout;
    private final int people;

    OlderHistory(BlockLayout layout, int people) {
        this.layout = layout;
        this.people = people;
    }

    /** One variable's predictors, each as its field at every wave. */
    List<List<Field>> of(List<Integer> waves, int variable) {
        List<List<Field>> histories = waves.stream()
                .map(wave -> layout.latest(wave - 1, j -> layout.variables(j).get(variable)))
                .toList();
        List<Field> longest = histories.get(histories.size() - 1);
        List<List<Field>> columns = new ArrayList<>();
        if (longest.isEmpty()) {
            return columns;
        }
        Field first = longest.get(longest.size() - 1);
        double[] levels = first.levels();
        // As elsewhere, one indicator is enough for two levels.
        for (int rank = levels.length == 0 ? -1 : levels.length > 2 ? 0 : 1; rank < levels.length; rank++) {
            Part part = new Part(variable, first, rank < 0 ? Double.NaN : levels[rank], histories);
            for (int k = 0; k < SPANS.length && SPANS[k] <= longest.size(); k++) {
                int to = k + 1 < SPANS.length ? Math.min(longest.size(), SPANS[k + 1] - 1) : longest.size();
                columns.add(part.span(SPANS[k], to));
            }
            if (longest.size() >= FIRST_APART) {
                columns.add(part.column(
                        "first measured",
                        history -> new Average(history.isEmpty() ? history : List.of(first), part.level)));
            }
        }
        return columns;
    }

    /** A number, or one level of a category. */
    private final class Part {
        private final int variable;
        private final Field first;
        private final double level;
        private final List<List<Field>> histories;
        /** The cohort's mean when it was first measured. */
        private final double typical;

        /** @param histories by wave, the earlier measurements, the latest first */
        Part(int variable, Field first, double level, List<List<Field>> histories) {
            this.variable = variable;
            this.first = first;
            this.level = level;
            this.histories = histories;
            typical = Arrays.stream(first.column().values())
                    .filter(value -> !Double.isNaN(value))
                    .map(value -> Double.isNaN(level) ? value : value == level ? 1 : 0)
                    .average()
                    .orElseThrow();
        }

        /**
         * Before the history reaches a span, a person's mean so far stands in for a measurement. But an exposure that
         * was not yet given can have no effect, so the same value stands in for everyone's.
         */
        List<Field> span(int from, int to) {
            boolean exposure =
                    layout.at(0, Step.EXPOSURE).contains(layout.variables(0).get(variable));
            return column((from == to ? from : "mean of " + from + " to " + to) + " measurements back", history -> {
                List<Field> within = history.stream().limit(to).skip(from - 1).toList();
                return exposure
                        ? new Average(within, level, to - from + 1, typical)
                        : new Average(within.isEmpty() ? history : within, level);
            });
        }

        List<Field> column(String words, Function<List<Field>, Average> average) {
            // A level is named by its rank, as a rare one's own name could point to a person.
            String label = first.column().name()
                    + (first.levels().length > 2 ? " (level " + (first.rank(level) + 1) + "), " : ", ")
                    + words;
            int feature = layout.reserve(variable + label);
            return histories.stream()
                    .map(average)
                    .map(own -> own.fields().isEmpty()
                            ? Field.constant(label, typical, new double[0], people)
                            : own.asField(label, feature))
                    .toList();
        }
    }
}

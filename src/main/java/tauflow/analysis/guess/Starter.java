package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.error.DataException;

/** Writes a first analysis file from a table's names and values, with every guess marked as one. */
public final class Starter {
    private static final int MOST_CONFOUNDERS = 5;
    private static final int MOST_BASELINE = 10;
    private static final int MOST_OFFERED = 20;
    private static final String WEIGHT = "(.*[_. ])?(wt|wgt|pweight|pw)|.*(survey|sampl|design).*weight|.*wtresp";
    private static final String DEMOGRAPHIC = "(ra)?(age|sex|gender|educ|race|ethnic).*";

    private static final String OPTIONAL_BLOCKS = """

            # Everything below is optional. The manual's page on the analysis file lists every setting.
            # missing:                          # codes that mean "missing", by column
            #   %s: [-9, 999]
            # filters:                          # who is in the study, by values at wave 0
            #   age: {min: 50}
            # sampling:
            #   draws: 2000
            #   seed: 1
            # sensitivity: paper                # the paper's priors, which are beliefs about widowhood and memory
            """;

    private final SampledTable panel;
    private final DraftLines sketch = new DraftLines("columns", "waves", "codes", "policies");
    private final List<ColumnByWave> unused;
    private final List<ColumnByWave> chosenByWave = new ArrayList<>();

    private Starter(SampledTable panel) {
        this.panel = panel;
        unused = new ArrayList<>(panel.series());
    }

    /** The text of an analysis file that gives {@code data} as its data's path. */
    public static String of(Table table, String name, String data) {
        if (table.rows() == 0) {
            throw new DataException(Text.safe(data) + " has a header but no rows.");
        }
        return "# Each line marked \"guess\" comes from the columns' names and values, not from your research question.\n"
                + "# Correct them, then run tauflow check on this file.\n"
                + "name: " + DraftLines.yaml(name) + "\ndata: " + DraftLines.yaml(data) + "\n"
                + new Starter(SampledTable.of(table)).settings();
    }

    private String settings() {
        sketch.guess("columns.id", panel.id(), "from its name and place");
        boolean visits = panel.when() != null && ScheduleGuess.write(panel.when(), sketch);
        if (panel.when() == null && panel.waves().isEmpty()) {
            sketch.ask("columns.wave", "no column tells waves apart, and no names are numbered by wave");
        }
        Predicate<ColumnByWave> byWave = column ->
                Template.is(column.name()) || (panel.when() != null && (column.varies() || column.named(".*alive")));
        VitalGuess.write(unused, byWave, visits, sketch).forEach(this::take);
        List<ColumnByWave> varying = unused.stream().filter(byWave).toList();
        List<ColumnByWave> fixed = unused.stream().filter(byWave.negate()).toList();
        writeBaseline(fixed);
        Optional<ExposureGuess> exposure = ExposureGuess.best(varying);
        exposure.ifPresent(guess -> take(guess.column()));
        Optional<ColumnByWave> outcome =
                outcome(varying.stream().filter(this::free).toList());
        outcome.ifPresent(this::take);
        writeConfounders(
                varying.stream()
                        .filter(this::free)
                        .filter(ColumnByWave::covariate)
                        .toList(),
                outcome);
        exposure.ifPresentOrElse(
                guess -> guess.write(sketch),
                () -> sketch.ask("columns.exposure", "no column starts at one value and moves to another"));
        outcome.ifPresentOrElse(
                column -> sketch.guess("columns.outcome", column.name(), "the last well-filled measurement"),
                () -> sketch.ask("columns.outcome", "no other number changes between waves"));
        writeCommonWaves();
        return sketch.text()
                + OPTIONAL_BLOCKS.formatted(
                        DraftLines.yaml(outcome.map(ColumnByWave::name).orElse("outcome")));
    }

    private void writeBaseline(List<ColumnByWave> fixed) {
        List<ColumnByWave> candidates = fixed.stream()
                .filter(column -> column.covariate() && !column.named(WEIGHT + "|.*id"))
                .toList();
        List<ColumnByWave> chosen = candidates.stream()
                .filter(column -> column.shareAtBaseline(Value::missing) <= 0.1)
                .filter(column -> candidates.size() <= MOST_BASELINE || column.named(DEMOGRAPHIC))
                .limit(MOST_BASELINE)
                .toList();
        writeList("columns.baseline", chosen, candidates, "they do not change within a person");
        List<String> coded = names(chosen.stream()
                .filter(column -> column.numeric()
                        && column.filled().anyMatch(value -> value.label().isEmpty()))
                .filter(column ->
                        column.levels(6).size() > 2 && column.levels(6).size() <= 6));
        if (!coded.isEmpty()) {
            sketch.offer("columns.categorical", coded, "if their numbers are only labels");
        }
        fixed.stream()
                .filter(column -> column.named(WEIGHT))
                .findFirst()
                .ifPresent(column -> sketch.offer("columns.weight", column.name(), "if this is a survey weight"));
    }

    /** A confounder with gaps of its own would turn people into dropouts, so only well-filled ones are guessed. */
    private void writeConfounders(List<ColumnByWave> candidates, Optional<ColumnByWave> outcome) {
        long needed = outcome.map(column -> column.filled().count()).orElse(0L);
        List<ColumnByWave> chosen = candidates.size() > MOST_CONFOUNDERS
                ? List.of()
                : candidates.stream()
                        .filter(column -> column.filled().count() >= 0.9 * needed)
                        .toList();
        chosen.forEach(this::take);
        writeList(
                "columns.confounders",
                chosen,
                candidates,
                chosen.isEmpty()
                        ? "none; list yours in causal order"
                        : "they change over time; put them in causal order");
    }

    private void writeList(String key, List<ColumnByWave> chosen, List<ColumnByWave> candidates, String why) {
        sketch.guess(key, names(chosen.stream()), why);
        if (chosen.size() < candidates.size()) {
            sketch.offer(key, names(candidates.stream().limit(MOST_OFFERED)), "others to choose from");
        }
    }

    private static Optional<ColumnByWave> outcome(List<ColumnByWave> varying) {
        List<ColumnByWave> numbers = new ArrayList<>(varying.stream()
                .filter(column -> column.varies() && (column.numeric() || column.flag()))
                .toList());
        long fullest = numbers.stream()
                .filter(column -> !column.named(".*age.*"))
                .mapToLong(column -> column.filled().count())
                .max()
                .orElse(0);
        Collections.reverse(numbers);
        return numbers.stream()
                .max(Comparator.<ColumnByWave, Boolean>comparing(column -> column.named("y|.*outcome.*"))
                        .thenComparing(
                                column -> !column.named("(.*[_. ]|r)?(age|year|date|time).*") && !column.named(WEIGHT))
                        .thenComparing(column -> column.levels(10).size() > 10)
                        .thenComparing(column -> column.filled().count() >= 0.95 * fullest));
    }

    private void writeCommonWaves() {
        List<List<Integer>> waves = chosenByWave.stream()
                .map(column -> panel.waves().getOrDefault(column.name(), List.of()))
                .distinct()
                .toList();
        if (waves.size() > 1) {
            List<Integer> common = new ArrayList<>(waves.get(0));
            waves.forEach(common::retainAll);
            sketch.guess("waves.use", common, "the waves that have all these columns");
        }
    }

    private void take(ColumnByWave column) {
        unused.removeIf(other -> other.name().equals(column.name()));
        if (Template.is(column.name())) {
            chosenByWave.add(column);
        }
    }

    private boolean free(ColumnByWave column) {
        return unused.stream().anyMatch(other -> other.name().equals(column.name()));
    }

    private static List<String> names(Stream<ColumnByWave> columns) {
        return columns.map(ColumnByWave::name).toList();
    }
}

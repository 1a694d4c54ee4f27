package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.guess.ColumnScreen.Reason;
import tauflow.cohort.Text;
import tauflow.cohort.Value;

/** Chooses the baseline covariates and the confounders, and says why each other column is left out. */
final class CovariateGuess {
    private static final int MOST_CONFOUNDERS = 10;
    private static final int MOST_BASELINE = 20;
    private static final int MOST_OFFERED = 40;
    private static final double MOST_BLANK = 1 / 3.0;

    private final SampledTable table;
    private final @Nullable NamedColumn exposure;
    private final @Nullable OutcomeGuess outcome;
    private final List<ColumnByWave> baseline = new ArrayList<>();
    private final List<ColumnByWave> varying = new ArrayList<>();
    private final Map<Reason, List<String>> leftOut = new EnumMap<>(Reason.class);

    /** @param free the columns that have no role yet */
    CovariateGuess(
            SampledTable table,
            List<ColumnByWave> free,
            ColumnScreen screen,
            @Nullable NamedColumn exposure,
            @Nullable OutcomeGuess outcome) {
        this.table = table;
        this.exposure = exposure;
        this.outcome = outcome;
        boolean assignedOnce = exposure != null && !exposure.byWave();
        for (ColumnByWave column : free) {
            Reason reason = screen.against(column)
                    .orElse(assignedOnce && table.template(column).isPresent() ? null : tiedToQuestion(column));
            if (reason != null) {
                leaveOut(column, reason);
            } else if (!column.byWave()) {
                baseline.add(column);
            } else if (assignedOnce || column.hints(Hint.AGE) || (exposure == null && table.wide())) {
                addFirstValue(column, screen);
            } else {
                varying.add(column);
            }
        }
    }

    /**
     * Returns the confounders.
     *
     * @param outcomeAmongThem whether the outcome is unknown, and must be one of the columns with a value a person
     */
    List<ColumnByWave> write(boolean outcomeAmongThem, DraftLines draft) {
        List<ColumnByWave> filled = baseline.stream()
                .filter(this::mostlyFilled)
                .filter(column -> exposure != null || !column.hints(Hint.TREATMENT))
                .toList();
        // Of many columns in one row, some will have been measured later with nothing to show it.
        boolean many = filled.size() > MOST_BASELINE || outcomeAmongThem;
        List<ColumnByWave> chosen = filled.stream()
                .filter(column -> !many
                        || (column.hints(Hint.BACKGROUND, Hint.AT_ENTRY)
                                && column.shareAtBaseline(Value::missing) <= 0.1))
                .limit(MOST_BASELINE)
                .toList();
        draft.doubt(
                "columns.baseline",
                names(chosen),
                many ? "only the usual ones; add your own" : "keep those that were known before the exposure");
        if (chosen.stream().anyMatch(column -> column.shareAtBaseline(Value::missing) > 0)) {
            draft.guess("policies.missing_baseline", "impute", "some baseline values are blank");
        }
        List<ColumnByWave> confounders = confounders();
        if (!confounders.isEmpty()) {
            draft.doubt(
                    "columns.confounders",
                    names(confounders),
                    "keep those that precede a wave's exposure, in causal order");
        } else if (!varying.isEmpty()) {
            draft.offer(
                    "columns.confounders", List.of(), "none yet, so nothing that changes is adjusted for; see below");
        }
        writeCategories(Stream.concat(chosen.stream(), confounders.stream()).toList(), draft);
        leftOut.getOrDefault(Reason.WEIGHT, List.of()).stream()
                .findFirst()
                .ifPresent(name -> draft.offer("columns.weight", name, "if this is a survey weight"));
        offer("Could be baseline covariates, if known before the exposure", baseline, chosen, draft);
        offer("Could be confounders, as they change over time", varying, confounders, draft);
        leftOut.forEach((reason, names) -> draft.note("Left out (" + reason.words + "): " + list(names)));
        return confounders;
    }

    /** None until the question is known, as any of them could be its exposure or outcome. */
    private List<ColumnByWave> confounders() {
        if (exposure == null || outcome == null) {
            return List.of();
        }
        long needed = exposure.column().filled().count();
        List<ColumnByWave> filled = varying.stream()
                .filter(column -> column.filled().count() >= (1 - MOST_BLANK) * needed)
                .filter(this::mostlyFilled)
                .toList();
        return filled.size() > MOST_CONFOUNDERS ? List.of() : filled;
    }

    /** At the baseline, among the people who have an exposure. */
    private boolean mostlyFilled(ColumnByWave column) {
        IntPredicate studied =
                person -> exposure == null || !exposure.column().first(person).missing();
        return column.share(
                        studied.and(person -> column.people().get(person).get(0).missing()))
                <= MOST_BLANK * column.share(studied);
    }

    private void addFirstValue(ColumnByWave column, ColumnScreen screen) {
        NumberedColumns set = table.template(column).orElse(null);
        if (set == null) {
            ColumnByWave first = column.atBaseline();
            if (first.covariate()) {
                baseline.add(first);
            } else {
                leaveOut(column, Reason.LATER);
            }
            return;
        }
        // Where another column holds the baseline, the numbers count the waves after it.
        boolean startsAtBaseline = set.members().firstKey() == 0
                || set.numberedByYear()
                || (set.members().firstKey() == 1
                        && table.columns().stream()
                                .noneMatch(other -> other.words().matches("(.* )?(base|baseline|pre)")));
        set.members().forEach((wave, member) -> {
            boolean taken =
                    (exposure != null && exposure.covers(member)) || (outcome != null && outcome.covers(member));
            if (taken) {
                return;
            }
            if (!startsAtBaseline || !wave.equals(set.members().firstKey())) {
                leaveOut(member, Reason.LATER);
            } else if (screen.against(member).isEmpty()) {
                baseline.add(member);
            }
        });
    }

    private @Nullable Reason tiedToQuestion(ColumnByWave column) {
        NamedColumn named = outcome == null || !outcome.measured() ? null : outcome.named();
        if ((exposure != null && Associations.restates(column, exposure.column()))
                || (named != null && Associations.restates(column, named.column()))) {
            return Reason.RESTATED;
        }
        if (named == null || column.byWave() || named.byWave()) {
            return null;
        }
        ColumnByWave measured = named.column();
        if (Associations.marks(column, person -> measured.first(person).missing())) {
            return Reason.DROPOUT;
        }
        // What is blank for nearly all who lack the outcome, and for few others, was measured with it.
        double lacking = measured.share(person -> measured.first(person).missing());
        double both = measured.share(person ->
                measured.first(person).missing() && column.first(person).missing());
        return lacking * measured.people().size() >= 5
                        && both > 0.6 * lacking
                        && both > 0.5 * column.shareAtBaseline(Value::missing)
                ? Reason.LATER
                : null;
    }

    private static void writeCategories(List<ColumnByWave> covariates, DraftLines draft) {
        List<ColumnByWave> coded = covariates.stream()
                .filter(column -> column.numeric()
                        && column.levels().size() > 2
                        && column.levels().size() <= 20)
                .filter(column ->
                        column.levels().stream().anyMatch(value -> value.label().isEmpty()))
                .filter(column -> column.levels().stream()
                        .allMatch(value ->
                                value.cell().number() == Math.rint(value.cell().number())))
                .toList();
        List<ColumnByWave> nominal =
                coded.stream().filter(column -> column.hints(Hint.NOMINAL)).toList();
        List<ColumnByWave> few = coded.stream()
                .filter(column -> column.levels().size() <= 6 && !nominal.contains(column))
                .toList();
        if (!nominal.isEmpty()) {
            draft.guess(
                    "columns.categorical",
                    names(nominal),
                    "their numbers look like labels" + (few.isEmpty() ? "" : "; so may those of " + list(names(few))));
        } else if (!few.isEmpty()) {
            draft.offer("columns.categorical", names(few), "if their numbers are only labels");
        }
    }

    private static void offer(String words, List<ColumnByWave> all, List<ColumnByWave> chosen, DraftLines draft) {
        List<String> others =
                names(all.stream().filter(column -> !chosen.contains(column)).toList());
        if (!others.isEmpty()) {
            draft.note(words + ": " + list(others));
        }
    }

    private void leaveOut(ColumnByWave column, Reason reason) {
        leftOut.computeIfAbsent(reason, key -> new ArrayList<>()).add(column.name());
    }

    private static String list(List<String> names) {
        return String.join(
                        ", ",
                        names.stream().limit(MOST_OFFERED).map(Text::brief).toList())
                + (names.size() > MOST_OFFERED ? " and " + (names.size() - MOST_OFFERED) + " more" : "");
    }

    private static List<String> names(List<ColumnByWave> columns) {
        return columns.stream().map(ColumnByWave::name).toList();
    }
}

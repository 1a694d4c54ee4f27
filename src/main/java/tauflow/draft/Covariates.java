package tauflow.draft;

import static tauflow.draft.Lists.head;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import tauflow.cohort.Template;
import tauflow.draft.Question.Option;

/** Chooses what to adjust for. A column needs evidence that it came before the exposure, or else the user's word. */
record Covariates(Layout layout, Ending ending, Interview interview, SettingLines lines) {
    private static final int MOST_CONFOUNDERS = 10;
    private static final int MOST_FIRST_VALUES = 30;
    private static final String WHICH = "Which of these came before the exposure, and are to be adjusted for?"
            + " One that came after it can reverse the answer, and so can leaving out a confounder.";

    void write() {
        lines.leftOut.remove(layout.subject().outcome());
        Screening screening = new Screening(layout, ending);
        Series exposure = layout.exposure();
        List<Series> candidates = new ArrayList<>();
        for (Series column : layout.others(one -> !one.equals(layout.outcome()) && !ending.used.contains(one))) {
            Exclusion known = lines.leftOut.get(column.name());
            Exclusion reason = known != null ? known : screening.against(column);
            if (reason == null) {
                candidates.add(column);
            } else {
                lines.leaveOut(column.name(), reason);
            }
            boolean finer = exposure != null
                    && column.coded()
                    && column.levels().size() > exposure.levels().size();
            if (reason == Exclusion.EXPOSURE && finer) {
                String fault = "Each value of " + column + " goes with only one value of " + exposure
                        + ". If it is no recoding of the exposure, their effects cannot be told apart.";
                interview.caution(fault, rules -> true);
            }
        }
        if (!candidates.isEmpty()) {
            choose(candidates);
        }
    }

    private void choose(List<Series> candidates) {
        List<Series> changing = where(candidates, this::confounder);
        // Only a value in the baseline's own row is shown by the data to have come first. A name merely suggests it.
        List<Series> evident =
                where(candidates, one -> one.varies() && !changing.contains(one) && !one.named(Hint.LATER));
        List<String> measuredAgain = map(lines.leftOutFor(Exclusion.LATER_WAVE), Covariates::stem);
        Predicate<Series> early = one -> (one.named(Hint.BACKGROUND, Hint.BASELINE)
                        && !one.named(Hint.TIME)
                        && !ending.times.all().contains(one))
                || (evident.contains(one) && evident.size() <= MOST_FIRST_VALUES)
                || measuredAgain.contains(stem(one.name()));
        Predicate<Series> usual = one -> changing.contains(one) ? changing.size() <= MOST_CONFOUNDERS : early.test(one);
        List<Series> likely =
                where(candidates, one -> usual.test(one) && !one.named(Hint.LATER) && one.blankAtFirst() <= 0.2);
        List<Option> options = map(candidates, column -> new Option(column.name(), note(column)));
        boolean sure = likely.equals(candidates) && evident.equals(candidates);
        List<String> names = interview.several("covariates", WHICH, options, map(likely, Series::name), sure);
        List<Series> chosen = where(candidates, column -> names.contains(column.name()));
        where(candidates, one -> !chosen.contains(one))
                .forEach(one -> lines.leaveOut(one.name(), Exclusion.UNCONFIRMED));
        list("baseline", where(chosen, column -> !changing.contains(column)), "known at the baseline");
        list("confounders", where(chosen, changing::contains), "");
        List<Series> nominal = where(chosen, one -> one.numeric() && one.named(Hint.NOMINAL));
        list(
                "categorical",
                where(nominal, one -> one.levels().size() > 2 && one.levels().size() <= 30),
                "their numbers are only labels");
    }

    private static String stem(String name) {
        return name.replaceAll("\\d+", "");
    }

    /** An age only advances with time, so its first value says it all. */
    private boolean confounder(Series column) {
        double rising = column.shareOfRows(row -> Double.isFinite(column.step(row)), row -> column.step(row) > 0);
        boolean advances =
                (column.measurement() && rising > 0.95) || column.name().equalsIgnoreCase("age");
        return column.varies() && !layout.assigned() && !advances;
    }

    private String note(Series column) {
        long blank = Math.round(100 * column.blankAtFirst());
        String once = column.varies() ? "its value at the baseline" : Subject.describe(column);
        String kind = confounder(column) ? "changes; taken to precede each wave's exposure" : once;
        return kind + (blank > 0 ? "; " + blank + "% blank" : "");
    }

    private void list(String role, List<Series> columns, String evidence) {
        String baseline = head(layout.waves());
        List<String> names = map(
                columns, one -> confounder(one) || baseline == null ? one.name() : Template.fill(one.name(), baseline));
        lines.setAny("columns." + role, names, interview.why("covariates", evidence));
    }
}

package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.head;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;
import static tauflow.draft.SettingLines.yaml;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import tauflow.analysis.AnalysisFile;
import tauflow.api.Internal;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Flow;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.draft.DataTables.Source;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/**
 * An analysis file, as far as the data and some answers settle it. The same data and answers always give the same one.
 *
 * @param questions every decision, in the order in which each depends on those before
 * @param leftOut sentences on the columns that are no covariates
 * @param cautions what could make the answer wrong as the draft stands
 * @param sources the files that it uses
 */
@Internal
public record Draft(
        String text, List<Question> questions, List<String> leftOut, List<String> cautions, List<Source> sources) {
    private static final Set<String> GAPS = Set.of("missing_baseline", "skipped_item", "return_after_miss");
    private static final String UNSETTLED = """

            # tauflow run refuses this file while any of these is left. Correct the lines that are marked with one, and delete it;
            # or run tauflow init again with --force and --answer KEY=VALUE.
            unsettled:
            """;

    /** Answers go by each question's key. With {@code acceptSuggestions}, a suggestion settles its question. */
    public static Draft of(DataTables data, String name, Map<String, List<String>> answers, boolean acceptSuggestions) {
        Interview interview = new Interview(answers, acceptSuggestions);
        SettingLines lines = new SettingLines(interview);
        data.write(lines);
        write(data.table(), interview, lines);
        lines.set("model.preset", "recommended", "or paper, for the published method as it stands");
        CohortRules rules = null;
        try {
            rules = AnalysisFile.parse(lines.text(), List.of()).rules();
            imputeWhatWouldCostPeople(data.table(), rules, lines);
        } catch (DataException | UsageException unfinished) {
            // Trying the draft on the whole data reports it.
        }
        List<Source> sources = data.usedBy(rules);
        List<String> paths = map(sources, Source::name);
        List<String> cautions = rules == null ? List.of() : interview.cautions(rules);
        StringBuilder text = new StringBuilder("name: " + yaml(name));
        text.append("\ndata: " + yaml(paths.size() == 1 ? paths.get(0) : paths) + "\n");
        text.append(any(interview.questions, Question::open) ? UNSETTLED : "");
        for (Question open : where(interview.questions, Question::open)) {
            text.append("  - " + yaml(open.key() + ": " + open.text()) + "\n");
            text.append(open.options().isEmpty() ? "" : comment(open.choices()).indent(4));
        }
        text.append(lines.text() + "\n");
        lines.leftOutInWords().forEach(note -> text.append(comment(note)));
        cautions.forEach(caution -> text.append(comment("Caution: " + caution)));
        String whole = text.toString().stripTrailing() + "\n";
        return new Draft(whole, interview.questions, lines.leftOutInWords(), cautions, sources);
    }

    public List<Question> open() {
        return where(questions, Question::open);
    }

    static void write(Table table, Interview interview, SettingLines lines) {
        Layout layout = new Roster(table, interview, lines).layout();
        Series exposure = layout.exposure();
        lines.set("columns.exposure", exposure == null ? SettingLines.BLANK : exposure.name(), "exposure", "");
        Ending ending = new Ending(layout, interview, lines);
        ending.write();
        new Schedule(layout, ending, interview, lines).write();
        if (exposure != null) {
            new ExposureDraft(exposure, ending, interview, lines).write();
        }
        Series outcome = layout.outcome();
        if (outcome != null && outcome.measurement() && layout.longTable()) {
            confirmCarriedRows(layout, outcome, interview);
        }
        new Covariates(layout, ending, interview, lines).write();
    }

    /** Some trials' files fill a missed visit with the last value, and mark the row. */
    private static void confirmCarriedRows(Layout layout, Series outcome, Interview interview) {
        IntPredicate repeats = row -> outcome.step(row) == 0;
        Predicate<IntPredicate> carried =
                rows -> outcome.countRows(rows) >= 10 && outcome.shareOfRows(rows, repeats) > 0.95;
        Series mark = head(layout.others(one -> one.levels().size() <= 3 && any(map(one.levels(), one::is), carried)));
        if (mark != null && outcome.shareOfRows(row -> !outcome.opens(row), repeats) < 0.7) {
            String fault =
                    "Column " + mark + " marks rows whose " + outcome + " is carried forward from the last visit.";
            interview.confirmAndCaution(
                    "carried", fault + " They would count as visits, and hide dropout. Delete them.");
        }
    }

    private static void imputeWhatWouldCostPeople(Table table, CohortRules rules, SettingLines lines) {
        for (Flow.PolicyCount count : CohortBuilder.build(table, rules).flow().policies()) {
            if (count.people() > 0 && GAPS.contains(count.policy())) {
                String reason = Text.people(count.people()) + " would be lost to blanks";
                lines.set("policies." + count.policy(), "impute", reason);
            }
        }
    }

    private static String comment(String text) {
        return Text.safe(text).replaceAll("(.{1,112})(?: |$)|(.{112})", "# $1$2\n");
    }
}

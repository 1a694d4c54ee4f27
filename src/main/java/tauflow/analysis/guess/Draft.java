package tauflow.analysis.guess;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.api.Internal;
import tauflow.cohort.Dates;
import tauflow.cohort.Flow;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.cohort.layout.NumericDates;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/**
 * A first analysis file, and what its reader must still do.
 *
 * @param empty the settings that were left to fill in
 * @param doubts the guesses that the data cannot confirm
 * @param cautions what could make the answer wrong as the draft stands
 */
@Internal
public record Draft(String text, List<String> empty, List<String> doubts, List<String> cautions) {
    private static final String OPTIONAL_BLOCKS = """

            # The manual's page on the analysis file lists every setting. These are often wanted:
            # missing:                          # codes that mean "missing", by column
            #   income: [-9, 999]
            # sensitivity_analysis: true        # how far the effect moves if the assumptions fail
            """;

    /**
     * The draft for a table.
     *
     * @param data the path to write for the table's file
     * @param exposure the user's name for a column, or null to guess one; likewise the outcome
     */
    public static Draft of(Table table, String name, String data, @Nullable String exposure, @Nullable String outcome) {
        if (table.rows() == 0) {
            throw new DataException(Text.safe(data) + " has a header but no rows.");
        }
        Table dated = NumericDates.read(table, field -> !Hint.ID.in(field.name()), Dates.Order.AUTO);
        DraftLines lines = new Drafter(SampledTable.of(dated), exposure, outcome).write();
        String head =
                "# Each line marked \"guess\" comes from the columns' names and values, not from your research question.\n"
                        + "# Correct them, then run tauflow check on this file.\n"
                        + "name: " + DraftLines.yaml(name) + "\ndata: " + DraftLines.yaml(data) + "\n";
        lines.set("model.preset", "recommended", "or paper, for the published method as it stands");
        writePolicies(table, head + lines.text(), lines);
        return new Draft(head + lines.text() + OPTIONAL_BLOCKS, lines.empty(), lines.doubts(), lines.cautions());
    }

    /** Builds the cohort as drafted so far, to impute just the kinds of blank that it has. */
    private static void writePolicies(Table table, String text, DraftLines lines) {
        List<String> gaps = Stream.of("missing_baseline", "skipped_item", "return_after_miss")
                .filter(policy -> !lines.has("policies." + policy))
                .toList();
        Flow flow;
        try {
            Analysis analysis = AnalysisFile.parse(text, List.of());
            flow = CohortBuilder.build(table, analysis.rules()).flow();
        } catch (DataException | UsageException unfinished) {
            gaps.forEach(
                    policy -> lines.offer("policies." + policy, "impute", "if check finds that blanks cost people"));
            return;
        }
        for (Flow.PolicyCount count : flow.policies()) {
            if (count.people() > 0 && gaps.contains(count.policy())) {
                lines.guess(
                        "policies." + count.policy(),
                        "impute",
                        Text.people(count.people()) + " would be lost to blanks");
            } else if (count.people() > 0
                    && count.policy().equals("unknown_vital_status")
                    && lines.has("columns.outcome")) {
                lines.offer(
                        "policies." + count.policy(),
                        "alive",
                        "if a death after someone left would have been recorded");
            }
        }
    }
}

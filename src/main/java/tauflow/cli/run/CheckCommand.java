package tauflow.cli.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.analysis.Analysis;
import tauflow.api.Internal;
import tauflow.causal.AnalysisPlan;
import tauflow.cli.options.AnalysisArguments;
import tauflow.cli.output.FlowText;
import tauflow.cli.output.PlanText;
import tauflow.cli.terminal.Attachment;
import tauflow.cohort.Flow;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.draft.Checked;
import tauflow.draft.DataTables;
import tauflow.draft.Review;
import tauflow.error.DataException;
import tauflow.error.OutOfMemory;
import tauflow.error.UsageException;
import tauflow.results.SummaryJson;

/** Reads an analysis and its data as a run would, and prints the cohort's flow and the plan. */
@Command(
        name = "check",
        description =
                "Validates an analysis file and its data, and prints the cohort's flow by wave and the plan of models.")
@Internal
public final class CheckCommand implements Runnable {
    @Mixin
    private final AnalysisArguments options = new AnalysisArguments();

    @Option(names = "--json", description = "Prints only the cohort and warnings, as JSON.")
    private boolean json;

    @Override
    public void run() {
        Analysis analysis = options.analysis(Checked.AS_IT_STANDS);
        try {
            check(analysis, doubts());
        } catch (OutOfMemoryError full) {
            throw OutOfMemory.refusal(full);
        }
    }

    /** What must be settled before a run, which is all that can be wrong once the rest of the file has been read. */
    private @Nullable String doubts() {
        try {
            options.analysis();
            return null;
        } catch (UsageException unsettled) {
            return unsettled.getMessage();
        }
    }

    private void check(Analysis analysis, @Nullable String doubts) {
        Table table = options.table(analysis).get();
        Checked checked = Checked.of(analysis, table, warning -> System.err.println("Warning: " + Text.safe(warning)));
        List<String> warnings = new ArrayList<>(checked.warnings());
        warnings.addAll(Review.warnings(everyColumn(analysis, table), analysis.rules()));
        Flow cohort = checked.flow();
        if (json) {
            Stream.ofNullable(doubts).forEach(warnings::add);
            System.out.println(SummaryJson.ascii(new Printed(cohort, warnings)));
            return;
        }
        Attachment.result(
                () -> SummaryJson.ascii(new Attached(cohort, checked.outline().plan(), warnings)));
        System.out.println(FlowText.render(cohort));
        System.out.println(FlowText.details(cohort));
        System.out.print(PlanText.of(checked.outline(), cohort));
        warnings.forEach(warning -> System.out.println("Warning: " + Text.safe(warning)));
        System.out.println(
                (warnings.isEmpty() ? "" : "\n") + (doubts == null ? analysis.name() + " is ready to run." : doubts));
    }

    /** Reads the unused columns too, as they help to interpret the others. If it cannot, only those in use are reviewed. */
    private DataTables everyColumn(Analysis analysis, Table used) {
        if (!Attachment.present()) {
            try {
                return new DataTables(options.dataFiles(analysis).stream()
                        .map(file -> new DataTables.Source(file, file.toString()))
                        .toList());
            } catch (DataException | UsageException needsItsSettings) {
                // Such as a file whose separator or sheet only the analysis file gives.
            }
        }
        return new DataTables(List.of(new DataTables.Source(Path.of(""), "The data")), List.of(used));
    }

    private record Printed(Flow cohort, List<String> warnings) {}

    private record Attached(Flow cohort, @Nullable AnalysisPlan plan, List<String> warnings) {}
}

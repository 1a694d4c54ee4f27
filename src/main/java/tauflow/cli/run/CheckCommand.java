package tauflow.cli.run;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.analysis.Analysis;
import tauflow.api.Internal;
import tauflow.cli.options.AnalysisArguments;
import tauflow.cli.output.FlowText;
import tauflow.cli.output.PlanText;
import tauflow.cohort.Flow;
import tauflow.cohort.Intake;
import tauflow.cohort.Text;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.error.DataException;
import tauflow.error.OutOfMemory;
import tauflow.error.UsageException;
import tauflow.estimator.GComputation;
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
        try {
            check(options.analysis());
        } catch (OutOfMemoryError full) {
            throw OutOfMemory.refusal(full);
        }
    }

    private void check(Analysis analysis) {
        Intake intake = CohortBuilder.build(options.table(analysis).get(), analysis.rules());
        List<String> warnings = new ArrayList<>(intake.warnings());
        GComputation computation;
        try {
            computation = new GComputation(intake.cohort(), analysis.specificationFor(intake.cohort()));
        } catch (DataException | UsageException refusal) {
            // A mistyped code is explained only by these, and the refusal is what it led to.
            warnings.forEach(warning -> System.err.println("Warning: " + Text.safe(warning)));
            throw refusal;
        }
        warnings.addAll(computation.warnings());
        Flow cohort = intake.flow();
        if (json) {
            System.out.println(SummaryJson.ascii(new Checked(cohort, warnings)));
            return;
        }
        System.out.println(FlowText.render(cohort));
        System.out.println(FlowText.details(cohort));
        System.out.print(PlanText.of(computation.outline(), cohort));
        warnings.forEach(warning -> System.out.println("Warning: " + Text.safe(warning)));
        System.out.println((warnings.isEmpty() ? "" : "\n") + analysis.name() + " is ready to run.");
    }

    private record Checked(Flow cohort, List<String> warnings) {}
}

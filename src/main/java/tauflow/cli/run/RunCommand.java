package tauflow.cli.run;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tauflow.analysis.Analysis;
import tauflow.api.Internal;
import tauflow.cli.options.AnalysisArguments;

/** The main job. */
@Command(
        name = "run",
        description = "Estimates τ: streams the analysis, shows progress, and writes the results.",
        footer =
                "%nTo ask several questions of one cohort, add --state DIR, and later runs reuse the fitted models. To avoid the start-up time too, leave tauflow serve running and use tauflow submit.")
@Internal
public final class RunCommand implements Runnable {
    @Mixin
    private final AnalysisArguments source = new AnalysisArguments();

    @Mixin
    private final RunOptions options = new RunOptions();

    @Override
    public void run() {
        Analysis analysis = source.analysis(options.overrides());
        options.run(analysis, source.table(analysis));
    }
}

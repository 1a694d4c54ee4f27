package tauflow.cli.run;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tauflow.analysis.Analysis;
import tauflow.api.Internal;
import tauflow.cli.options.AnalysisArguments;
import tauflow.input.Tables;

/** The main job. */
@Command(name = "run", description = "Estimates τ: streams the analysis, shows progress, and writes the results.")
@Internal
public final class RunCommand implements Runnable {
    @Mixin
    private final AnalysisArguments source = new AnalysisArguments();

    @Mixin
    private final RunOptions options = new RunOptions();

    @Override
    public void run() {
        Analysis analysis = source.analysis(options.overrides());
        Path data = source.dataFile(analysis);
        options.run(analysis, () -> Tables.read(data, data.toString(), analysis.rules()));
    }
}

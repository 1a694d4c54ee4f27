package tauflow.cli.run;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.analysis.Analysis;
import tauflow.calibrate.CalibrationResult;
import tauflow.cli.calibrate.CalibrationFile;
import tauflow.cli.options.Flags;
import tauflow.cli.output.OutputOptions;
import tauflow.cli.pipeline.LocalPipeline;
import tauflow.cli.pipeline.PipelineFlags;
import tauflow.cohort.Table;
import tauflow.error.UsageException;
import tauflow.results.AnalysisSummary;
import tauflow.service.HttpSettings;
import tauflow.service.ingest.Submission;

/** What {@code run} and {@code demo} share: their flags, and taking one analysis from its data to its results. */
final class RunOptions {
    @Mixin
    private final PipelineFlags pipeline = new PipelineFlags();

    @Mixin
    private final OutputOptions output = new OutputOptions();

    @Option(names = "--sensitivity-analysis", description = "Adds the sensitivity table, curves and tipping points.")
    private boolean sensitivityAnalysis;

    @Option(names = "--watch", description = "Serves the dashboard on this machine, and stays up until Ctrl-C.")
    private boolean watch;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The dashboard's port, with --watch (default: any free one).")
    private @Nullable Integer port;

    @Option(
            names = "--calibration",
            paramLabel = "FILE",
            description =
                    "Adds to the report a calibration.json of the same data and settings, or the one in a folder.")
    private @Nullable Path calibrationFile;

    /** The settings that these flags stand for. */
    String[] overrides() {
        return sensitivityAnalysis ? new String[] {"sensitivity_analysis=true"} : new String[0];
    }

    /** A server that lasts only as long as the command. */
    LocalPipeline temporaryServer() {
        if (pipeline.kafka().state().isPresent()
                || pipeline.kafka().outside().isPresent()
                || output.writesFiles()
                || output.json()
                || calibrationFile != null) {
            throw new UsageException(
                    "--live keeps nothing, so it cannot go with --state, --kafka, --out, --json or --calibration");
        }
        return new LocalPipeline(
                pipeline, HttpSettings.local(Flags.port("--port", Objects.requireNonNullElse(port, 0))));
    }

    /** Starts the broker, reads the data meanwhile, and runs the analysis. */
    void run(Analysis analysis, Supplier<Table> data) {
        if (port != null && !watch) {
            throw new UsageException("--port is the dashboard's, so it needs --watch");
        }
        output.defaultTo(analysis.name());
        output.check();
        Optional<LocalPipeline> shared = Session.pipeline(pipeline);
        if (shared.isPresent()) {
            // The session's earlier commands are not earlier versions of this analysis.
            run(shared.get(), analysis, data, AnalysisSummary::asFirstVersion);
            return;
        }
        try (LocalPipeline local = new LocalPipeline(
                pipeline,
                watch ? HttpSettings.local(Flags.port("--port", Objects.requireNonNullElse(port, 0))) : null)) {
            run(local, analysis, data, UnaryOperator.identity());
        }
    }

    private void run(
            LocalPipeline local, Analysis analysis, Supplier<Table> data, UnaryOperator<AnalysisSummary> shown) {
        Submission submission = Submission.of(analysis, data.get());
        CalibrationResult calibration =
                calibrationFile == null ? null : CalibrationFile.read(calibrationFile, submission);
        String dashboard = watch ? "The dashboard is at " + local.services().url() + "/" : "";
        System.err.print(watch ? dashboard + "\n" : "");
        LocalPipeline.Completed completed = local.run(submission);
        output.deliver(shown.apply(completed.summary()), completed.draws(), calibration);
        if (watch) {
            System.err.println(dashboard + " until Ctrl-C.");
            throw local.awaitFailure();
        }
    }
}

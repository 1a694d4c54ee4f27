package tauflow.cli.calibrate;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.api.Internal;
import tauflow.calibrate.Calibration;
import tauflow.calibrate.CalibrationResult;
import tauflow.cli.options.AnalysisArguments;
import tauflow.cli.options.Flags;
import tauflow.cli.output.OutputOptions;
import tauflow.cohort.Cohort;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.error.OutOfMemory;
import tauflow.results.SummaryJson;
import tauflow.service.ingest.Submission;

@Command(
        name = "calibrate",
        description = "Tests your model settings on your own cohort, with an invented exposure whose effect is known.")
@Internal
public final class CalibrateCommand implements Runnable {
    /** The simulation study's sampling settings. They override the analysis file, and --set overrides them. */
    private static final List<String> SHORT_CHAINS = List.of(
            "sampling.chains=1",
            "sampling.burn_in=200",
            "sampling.draws=200",
            "sampling.thin=2",
            "sampling.pseudo_people=1024");

    @Mixin
    private final AnalysisArguments source = new AnalysisArguments();

    @Option(names = "--replicates", paramLabel = "N", description = "How many exposures to invent (default: 20).")
    private int replicates = 20;

    @Option(names = "--seed", paramLabel = "N", description = "The random seed (default: sampling.seed).")
    private @Nullable Long seed;

    @Option(
            names = "--threads",
            paramLabel = "N",
            defaultValue = "${env:TAUFLOW_THREADS}",
            description = "Runs at once (default: one a core). It changes no result.")
    private @Nullable Integer threads;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Receives calibration.json and calibration.html (default: NAME-results, unless --json).")
    private @Nullable Path out;

    @Option(names = "--json", description = "Prints only calibration.json on standard output.")
    private boolean json;

    @Override
    public void run() {
        Flags.between("--replicates", replicates, 2, Flags.MOST_REPEATS);
        int workers = Flags.atLeast(
                "--threads", threads == null ? Runtime.getRuntime().availableProcessors() : threads, 1);
        List<String> seeded = seed == null ? List.of() : List.of("sampling.seed=" + seed);
        Analysis analysis = AnalysisFile.read(
                source.file(),
                Stream.of(SHORT_CHAINS, source.overrides(), seeded)
                        .flatMap(List::stream)
                        .toList());
        Path folder = out == null && !json ? Path.of(analysis.name() + "-results") : out;
        OutputOptions.requireWritable(folder);
        Table table = source.table(analysis).get();
        String fingerprint = CalibrationFile.fingerprint(Submission.of(analysis, table));
        Calibration calibration = OutOfMemory.refusing(() -> {
            Cohort cohort = CohortBuilder.build(table, analysis.rules()).cohort();
            return new Calibration(cohort, analysis.specificationFor(cohort));
        });
        int runs = replicates * calibration.runsPerReplicate();
        CalibrationResult result = calibration.run(
                analysis.name(), fingerprint, replicates, workers, new Forecast(runs, workers)::advance);
        // Printed first, so that the result is seen even if the disk is full.
        System.out.println(json ? SummaryJson.pretty(result) : CalibrationText.of(result));
        if (folder != null) {
            CalibrationFile.write(folder, result);
            System.err.println("Results are in " + Text.safe(folder.toString()) + "; open calibration.html there.");
        }
    }
}

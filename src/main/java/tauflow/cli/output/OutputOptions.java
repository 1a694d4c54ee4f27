package tauflow.cli.output;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tauflow.api.Internal;
import tauflow.calibrate.CalibrationResult;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.results.AnalysisSummary;
import tauflow.results.SummaryJson;

/** Where a complete analysis goes: the terminal, and a folder. */
@Internal
public final class OutputOptions {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Receives summary.json, estimates.csv, draws.csv, report.html and the plots.")
    private @Nullable Path out;

    @Option(names = "--json", description = "Prints only summary.json on standard output.")
    private boolean json;

    public boolean json() {
        return json;
    }

    public boolean writesFiles() {
        return out != null;
    }

    /** Without {@code --out} or {@code --json}, the results still go somewhere: NAME-results. */
    public void defaultTo(String name) {
        if (out == null && !json) {
            out = Path.of(name + "-results");
        }
    }

    /** Fails now, and not after the run, if the folder cannot be written. */
    public void check() {
        requireWritable(out);
    }

    public static void requireWritable(@Nullable Path out) {
        Path existing = out == null ? null : out.toAbsolutePath();
        while (existing != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (existing != null && !(Files.isDirectory(existing) && Files.isWritable(existing))) {
            throw new UsageException("the results cannot go in " + out + ", as " + existing
                    + " is not a folder that you can write in; choose another with --out");
        }
    }

    /** Prints first, so that the answer is seen even if the disk is full. */
    public void deliver(AnalysisSummary summary, Supplier<byte[]> draws, @Nullable CalibrationResult calibration) {
        System.out.println(json ? SummaryJson.pretty(summary) : Answer.of(summary));
        if (out != null) {
            ResultFiles.write(out, summary, draws.get(), calibration);
            System.err.println("Results are in " + Text.safe(out.toString()) + "; open report.html there.");
        }
    }
}

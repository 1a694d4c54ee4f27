package tauflow.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tauflow.calibrate.CalibrationResult;
import tauflow.input.Tables;
import tauflow.report.PlotsJson;
import tauflow.report.Report;
import tauflow.results.AnalysisSummary;
import tauflow.results.EstimatesCsv;
import tauflow.results.SummaryJson;

/** Writes a complete analysis into a folder. */
final class ResultFiles {
    private ResultFiles() {}

    /**
     * If the folder cannot be written, the results go into a new one beside it. That happens on Windows
     * while a spreadsheet has the last run's draws.csv open. That is still a failure, as a script would go on
     * to read the wrong folder.
     */
    static void write(Path folder, AnalysisSummary summary, byte[] draws, @Nullable CalibrationResult calibration) {
        try {
            fill(folder, summary, draws, calibration);
        } catch (IOException failure) {
            String cause = "cannot write the results into " + folder + ": " + Tables.reason(folder, failure);
            try {
                Path whole = folder.toAbsolutePath().normalize();
                Path spare = Files.createTempDirectory(
                        requireNonNullElse(whole.getParent(), whole), whole.getFileName() + "-");
                fill(spare, summary, draws, calibration);
                cause += ". Is one of its files open in another program? They are in " + spare + " instead.";
            } catch (IOException again) {
                failure.addSuppressed(again);
            }
            throw new UncheckedIOException(cause, failure);
        }
    }

    /**
     * summary.json is deleted first and written last, so if it exists, every other file is of the same run. It is
     * written even if the report cannot be drawn, so that the numbers are never lost.
     */
    private static void fill(
            Path folder, AnalysisSummary summary, byte[] draws, @Nullable CalibrationResult calibration)
            throws IOException {
        Files.createDirectories(folder);
        Files.deleteIfExists(folder.resolve("summary.json"));
        Files.deleteIfExists(folder.resolve("estimates.csv"));
        replace(folder.resolve("draws.csv"), draws);
        try {
            replace(folder.resolve("estimates.csv"), EstimatesCsv.of(summary));
            draw(folder, summary, calibration);
        } finally {
            replace(folder.resolve("summary.json"), (SummaryJson.pretty(summary) + "\n").getBytes(UTF_8));
        }
    }

    private static void draw(Path folder, AnalysisSummary summary, @Nullable CalibrationResult calibration) {
        try {
            Files.deleteIfExists(folder.resolve("report.html"));
            Files.deleteIfExists(folder.resolve("plots.json"));
            Path plots = Files.createDirectories(folder.resolve("plots"));
            removePlots(plots);
            Report report = Report.of(summary, calibration);
            for (Map.Entry<String, String> plot : report.plots().entrySet()) {
                replace(plots.resolve(plot.getKey()), plot.getValue().getBytes(UTF_8));
            }
            replace(folder.resolve("plots.json"), PlotsJson.of(summary));
            replace(folder.resolve("report.html"), report.html().getBytes(UTF_8));
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            String cause = failure instanceof IOException io ? Tables.reason(folder, io) : failure.toString();
            throw new IllegalStateException(
                    "summary.json, estimates.csv and draws.csv are in " + folder
                            + ", but the report could not be drawn: " + cause,
                    failure);
        }
    }

    /** A plot left by an earlier run would be mistaken for one of this run. The user's own files stay. */
    private static void removePlots(Path folder) throws IOException {
        try (DirectoryStream<Path> images = Files.newDirectoryStream(folder, "*.svg")) {
            for (Path image : images) {
                if (drawnByTauflow(image)) {
                    Files.delete(image);
                }
            }
        }
    }

    /** By both name and content, so that a copy saved under another name is kept. */
    private static boolean drawnByTauflow(Path image) throws IOException {
        if (!Files.isRegularFile(image, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        byte[] signature = Report.signature(image.getFileName().toString()).getBytes(UTF_8);
        try (InputStream in = Files.newInputStream(image)) {
            return Arrays.equals(in.readNBytes(signature.length), signature);
        }
    }

    private static void replace(Path file, byte[] content) throws IOException {
        Path draft = Files.write(file.resolveSibling("." + file.getFileName() + ".new"), content);
        try {
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}

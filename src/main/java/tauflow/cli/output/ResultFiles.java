package tauflow.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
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
import tauflow.input.Tables;
import tauflow.report.Report;

/** Writes a complete analysis into a folder. */
final class ResultFiles {
    private ResultFiles() {}

    /** summary.json goes first and comes back last, so where it stands, every other file is of the same run. */
    static void write(Path folder, JsonNode summary, byte[] draws) {
        try {
            Files.createDirectories(folder);
            Files.deleteIfExists(folder.resolve("summary.json"));
            replace(folder.resolve("draws.csv"), draws);
            Report report = Report.of(summary);
            replace(folder.resolve("report.html"), report.html().getBytes(UTF_8));
            replacePlots(folder.resolve("plots"), report.plots());
            replace(folder.resolve("summary.json"), (summary.toPrettyString() + "\n").getBytes(UTF_8));
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    "cannot write the results into " + folder + ": " + Tables.reason(folder, failure), failure);
        }
    }

    /** A plot left by an earlier run would pass for one of this run. The user's own files stay. */
    private static void replacePlots(Path folder, Map<String, String> plots) throws IOException {
        Files.createDirectories(folder);
        try (DirectoryStream<Path> images = Files.newDirectoryStream(folder, "*.svg")) {
            for (Path image : images) {
                if (!plots.containsKey(image.getFileName().toString()) && ours(image)) {
                    Files.delete(image);
                }
            }
        }
        for (Map.Entry<String, String> plot : plots.entrySet()) {
            replace(folder.resolve(plot.getKey()), plot.getValue().getBytes(UTF_8));
        }
    }

    /** By both name and content, so that a copy saved under another name is kept. */
    private static boolean ours(Path image) throws IOException {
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
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}

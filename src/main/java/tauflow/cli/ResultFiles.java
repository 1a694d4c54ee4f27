package tauflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import tauflow.input.Tables;

/** Writes a complete analysis into a folder. */
final class ResultFiles {
    private ResultFiles() {}

    /** summary.json goes first and comes back last, so where it stands, every other file is of the same run. */
    static void write(Path folder, JsonNode summary, byte[] draws) {
        try {
            Files.createDirectories(folder);
            Files.deleteIfExists(folder.resolve("summary.json"));
            replace(folder.resolve("draws.csv"), draws);
            replace(folder.resolve("summary.json"), (summary.toPrettyString() + "\n").getBytes(UTF_8));
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    "cannot write the results into " + folder + ": " + Tables.reason(folder, failure), failure);
        }
    }

    private static void replace(Path file, byte[] content) throws IOException {
        Path draft = Files.write(file.resolveSibling("." + file.getFileName() + ".new"), content);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}

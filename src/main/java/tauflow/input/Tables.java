package tauflow.input;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Reads data files into tables. A file's format is told by its content, and only the columns in use are kept. */
public final class Tables {
    private static final int BUFFER = 1 << 16;

    private Tables() {}

    /** @param displayName what messages call the file */
    public static Table read(Path file, String displayName, CohortRules rules) {
        return read(file, Request.of(displayName, rules));
    }

    /** Every column of a file, for as many of its first rows as fit in a modest amount of memory. */
    public static Table preview(Path file, String displayName) {
        return read(file, Request.preview(displayName));
    }

    /** Why a file could not be opened or read, in a few words. */
    public static String reason(Path file, IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "there is no such file";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission is denied";
        }
        if (failure instanceof EOFException) {
            return "it ends too soon, so it was cut short or is damaged";
        }
        return Files.isDirectory(file) ? "it is a folder" : Text.safe(String.valueOf(failure.getMessage()));
    }

    private static Table read(Path file, Request request) {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file), BUFFER)) {
            return new TextReader(in, request).read();
        } catch (IOException e) {
            throw new DataException("Cannot read " + request.file() + ": " + reason(file, e) + ".", e);
        }
    }
}

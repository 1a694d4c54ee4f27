package tauflow.service.dashboard;

import io.micronaut.http.multipart.CompletedFileUpload;
import io.micronaut.http.multipart.CompletedPart;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;
import tauflow.draft.DataTables.Source;
import tauflow.error.UsageException;

/** The data files of a request that stores nothing, and its one field of text. {@link #close} removes the files. */
final class DraftRequest implements AutoCloseable {
    private static final int LONGEST_TEXT = 1 << 20;

    private final Path folder;
    private final String textField;
    private final List<Source> sources = new ArrayList<>();
    private String text = "";
    private boolean malformed;

    DraftRequest(Path folder, String textField) {
        this.folder = folder;
        this.textField = textField;
    }

    /** It never refuses, as every part must be consumed for its own temporary file to go. */
    synchronized void take(CompletedPart part) {
        try (InputStream in = part.getInputStream()) {
            if (part.getName().equals(textField)) {
                text = AnalysisFile.decode(in.readNBytes(LONGEST_TEXT));
                malformed |= in.read() >= 0;
            } else if (part.getName().equals("data")
                    && part instanceof CompletedFileUpload file
                    && sources.size() < Limits.TABLES) {
                Path copy = Files.createTempFile(folder, "upload", "");
                sources.add(new Source(copy, Text.safe(Objects.requireNonNullElse(file.getFilename(), "data"))));
                try (OutputStream out = Files.newOutputStream(copy)) {
                    in.transferTo(out);
                }
            } else {
                malformed = true;
            }
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot read the upload: " + failure.getMessage(), failure);
        }
    }

    synchronized String text() {
        return text;
    }

    synchronized List<Source> sources() {
        if (malformed || sources.isEmpty()) {
            throw new UsageException(
                    "this route takes from 1 to " + Limits.TABLES + " files as data, and up to 1 MiB as " + textField);
        }
        return List.copyOf(sources);
    }

    @Override
    public synchronized void close() {
        sources.forEach(source -> source.file().toFile().delete());
    }
}

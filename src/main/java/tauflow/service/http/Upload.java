package tauflow.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.micronaut.http.multipart.CompletedFileUpload;
import io.micronaut.http.multipart.CompletedPart;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** A request's multipart fields. The data wait in private files, which {@link #close} removes. */
final class Upload implements AutoCloseable {
    private static final int LONGEST_ANALYSIS = 1 << 20;
    private static final int LONGEST_FLAG = 16;

    private final Path folder;
    private final Form form;
    private final Set<String> expected;
    private final Set<String> received = new HashSet<>();
    private final Map<String, String> flags = new HashMap<>();
    private @Nullable String analysis;
    private final List<ApiClient.DataFile> data = new ArrayList<>();
    private @Nullable RuntimeException refusal;

    /** What a route takes. */
    enum Form {
        /** Settings, with any number of files. */
        ANALYSIS,
        /** One file or more. */
        UPDATE,
        /** One file. */
        TABLE
    }

    /** @param query the request's parameters, which may give the flags too */
    Upload(Path folder, Form form, Map<String, String> query) {
        flags.putAll(query);
        this.folder = folder;
        this.form = form;
        expected = form == Form.ANALYSIS ? Set.of("analysis", "data") : Set.of("data");
    }

    /** Takes a part, and always consumes it: that is what frees its own temporary file. */
    synchronized void take(CompletedPart part) {
        String field = part.getName();
        String name =
                part instanceof CompletedFileUpload file ? Objects.requireNonNullElse(file.getFilename(), "") : "";
        boolean another = field.equals("data") && form != Form.TABLE && data.size() < Limits.TABLES;
        try (InputStream in = part.getInputStream()) {
            if (field.equals(UploadFlags.DRY_RUN)
                    || field.equals(UploadFlags.ALLOW_BLANKS)
                    || (field.equals(UploadFlags.REPLACE) && form == Form.TABLE)) {
                flags.put(field, new String(in.readNBytes(LONGEST_FLAG), UTF_8));
            } else if (!expected.contains(field) || !(received.add(field) || another)) {
                refusal = new UsageException(
                        "the multipart field " + Text.quote(field) + " is unknown or repeated; this route takes "
                                + String.join(" and ", new TreeSet<>(expected)) + ", once");
            } else if (field.equals("data")) {
                Path file = Files.createTempFile(folder, "upload", "");
                data.add(new ApiClient.DataFile(file, name.isBlank() ? "the uploaded data" : Text.brief(name)));
                try (OutputStream out = Files.newOutputStream(file)) {
                    in.transferTo(out);
                }
            } else {
                byte[] text = in.readNBytes(LONGEST_ANALYSIS + 1);
                analysis = AnalysisFile.decode(text);
                refusal = text.length > LONGEST_ANALYSIS
                        ? new UsageException(
                                "the field analysis is over 1 MiB, so it looks like data; are the two fields swapped?")
                        : refusal;
            }
        } catch (IOException failure) {
            refusal = new UncheckedIOException("cannot store the upload: " + failure.getMessage(), failure);
        }
    }

    /** @throws UsageException unless each expected field came once */
    synchronized Upload checked() {
        if (refusal != null) {
            throw refusal;
        }
        String needed = form == Form.ANALYSIS ? "analysis" : "data";
        if (!received.contains(needed)) {
            throw missing(needed);
        }
        return this;
    }

    static UsageException missing(String field) {
        return new UsageException(
                "the multipart field " + field + " is missing; with curl, add -F " + field + "=@FILE");
    }

    synchronized UploadFlags flags() {
        // A misspelt dry run must not be stored.
        flags.keySet().stream()
                .filter(name -> name.matches("(?i)dry.*") && !name.equals(UploadFlags.DRY_RUN))
                .findAny()
                .ifPresent(name -> {
                    throw new UsageException("there is no parameter " + Text.quote(name) + "; did you mean "
                            + UploadFlags.DRY_RUN + "=true?");
                });
        return new UploadFlags(flag(UploadFlags.DRY_RUN), flag(UploadFlags.ALLOW_BLANKS), flag(UploadFlags.REPLACE));
    }

    private boolean flag(String name) {
        String value = flags.getOrDefault(name, "false");
        if (!value.matches("true|false")) {
            throw new UsageException(name + " must be true or false, but is " + Text.quote(value));
        }
        return value.equals("true");
    }

    synchronized String analysis() {
        return requireNonNull(analysis);
    }

    synchronized List<ApiClient.DataFile> data() {
        return List.copyOf(data);
    }

    @Override
    public synchronized void close() {
        try {
            for (ApiClient.DataFile file : data) {
                Files.deleteIfExists(file.path());
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

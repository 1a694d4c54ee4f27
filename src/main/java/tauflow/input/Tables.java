package tauflow.input;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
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
        if (failure instanceof ZipException) {
            return "its compressed data are damaged";
        }
        return Files.isDirectory(file) ? "it is a folder" : Text.safe(String.valueOf(failure.getMessage()));
    }

    private static Format format(InputStream in, Request request) throws IOException {
        in.mark(Format.SIGNATURE_BYTES);
        byte[] signature = in.readNBytes(Format.SIGNATURE_BYTES);
        in.reset();
        return Format.of(signature, request);
    }

    private static Table read(Format format, @Nullable Path file, InputStream in, Request request) throws IOException {
        Table table = switch (format) {
            case TEXT -> new TextReader(in, request).read();
            case WORKBOOK -> WorkbookReader.read(file, in, request);
            case STATA -> new StataReader(in, request).read();
            case SPSS -> new SpssReader(in, request).read();
            case SAS -> SasReader.read(in, request);
            case GZIP -> throw request.fault("it is compressed twice. Unpack it once.");
        };
        List<String> warnings = new ArrayList<>(table.warnings());
        format.idleSettings(request.options())
                .forEach(key -> warnings.add(key + " has no effect on a file of this format."));
        return table.with(table.fields(), warnings);
    }

    private static Table read(Path file, Request request) {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file), BUFFER)) {
            Format format = format(in, request);
            if (format != Format.GZIP) {
                return read(format, Files.isRegularFile(file) ? file : null, in, request);
            }
            try (InputStream unpacked = new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER)) {
                Table table = read(format(unpacked, request), null, unpacked, request);
                if (!request.preview()) {
                    // The checksum is at the very end, which a reader may not have needed.
                    unpacked.transferTo(OutputStream.nullOutputStream());
                }
                return table;
            }
        } catch (IOException e) {
            throw new DataException("Cannot read " + request.file() + ": " + reason(file, e) + ".", e);
        }
    }
}

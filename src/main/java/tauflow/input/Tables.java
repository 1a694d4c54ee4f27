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
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Reads data files into tables. A file's format is told by its content, and only the columns in use are kept. */
public final class Tables {
    private static final int BUFFER = 1 << 16;
    private static final byte[] GZIP = {0x1f, (byte) 0x8b};

    private Tables() {}

    /** Reads the columns that the rules use. Messages call the file by its {@code displayName}. */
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

    private static Table read(Path file, Request request) {
        try (InputStream in = open(file)) {
            Format format = Format.of(peek(in, Format.SIGNATURE_BYTES), request);
            Table table = switch (format) {
                case TEXT -> new TextReader(in, request).read();
                case WORKBOOK ->
                    WorkbookReader.read(
                            in instanceof Unpacked || !Files.isRegularFile(file) ? null : file, in, request);
                case STATA -> new StataReader(in, request).read();
                case SPSS -> new SpssReader(in, request).read();
                case SAS -> new SasReader(in, () -> open(file), request).read();
            };
            if (in instanceof Unpacked && format != Format.TEXT && !request.preview()) {
                // The checksum is at the very end, which the reader may not have needed.
                in.transferTo(OutputStream.nullOutputStream());
            }
            List<String> warnings = new ArrayList<>(table.warnings());
            format.idleSettings(request.options())
                    .forEach(key -> warnings.add(key + " has no effect on a file of this format."));
            return table.with(table.fields(), warnings);
        } catch (IOException e) {
            throw new DataException("Cannot read " + request.file() + ": " + reason(file, e) + ".", e);
        }
    }

    private static InputStream open(Path file) throws IOException {
        InputStream in = new BufferedInputStream(Files.newInputStream(file), BUFFER);
        try {
            return Arrays.equals(peek(in, GZIP.length), GZIP) ? new Unpacked(in) : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    private static byte[] peek(InputStream in, int length) throws IOException {
        in.mark(length);
        byte[] bytes = in.readNBytes(length);
        in.reset();
        return bytes;
    }

    interface Opener {
        InputStream open() throws IOException;
    }

    private static final class Unpacked extends BufferedInputStream {
        Unpacked(InputStream gzipped) throws IOException {
            super(new GZIPInputStream(gzipped, BUFFER), BUFFER);
        }
    }
}

package tauflow.input;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.merge.TableJoin;
import tauflow.error.DataException;
import tauflow.input.excel.WorkbookReader;
import tauflow.input.parquet.ParquetReader;
import tauflow.input.sas.SasReader;
import tauflow.input.sas.TransportReader;
import tauflow.input.spss.SpssReader;
import tauflow.input.stata.StataReader;
import tauflow.input.table.Opener;
import tauflow.input.table.Request;
import tauflow.input.table.Unpacking;
import tauflow.input.table.Zip;
import tauflow.input.text.TextReader;

/** Reads data files into tables. A file's format is told by its content, and only the columns in use are kept. */
public final class Tables {
    private static final int BUFFER = 1 << 16;
    private static final byte[] GZIP = {0x1f, (byte) 0x8b};

    private Tables() {}

    /** Reads the columns that the rules use. Messages call the file by its {@code displayName}. */
    public static Table read(Path file, String displayName, CohortRules rules) {
        return read(file, new Request(displayName, rules));
    }

    /** Reads and joins the files of an analysis. A name with <code>{wave}</code> stands for one file per wave. */
    public static Table read(List<Path> files, CohortRules rules) {
        return TableJoin.of(
                DataFiles.expand(files).stream()
                        .map(file -> read(file, file.toString(), rules))
                        .toList(),
                rules);
    }

    /** Every column of a file, for as many of its first rows as fit in a modest amount of memory. */
    public static Table preview(Path file, String displayName) {
        return read(file, new Request(displayName, null));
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

    /** Reads what a request asks for, and leaves in it the columns that were ignored. */
    @Internal
    public static Table read(Path file, Request request) {
        try {
            return DataFiles.withWave(read(() -> Files.newInputStream(file), file, request), request);
        } catch (IOException e) {
            throw new DataException("Cannot read " + request.file() + ": " + reason(file, e) + ".", e);
        } catch (OutOfMemoryError e) {
            throw new DataException(
                    "Cannot read " + request.file() + ": out of memory, with "
                            + (Runtime.getRuntime().maxMemory() >> 20) + " MB allowed. Keep only the rows that the"
                            + " analysis needs, save a workbook as CSV, or allow more, as in TAUFLOW_JAVA_OPTS=-Xmx8g.",
                    e);
        }
    }

    /** @param file null for a file inside an archive */
    private static Table read(Opener source, @Nullable Path file, Request request) throws IOException {
        try (InputStream in = open(source)) {
            Format format = Format.of(peek(in, Format.SIGNATURE_BYTES), request);
            Table table;
            if (format == Format.ZIP) {
                try (Zip zip = new Zip(seekable(file, in))) {
                    Optional<Table> sheet = WorkbookReader.read(zip, request);
                    if (sheet.isEmpty() && file == null) {
                        throw request.fault("it is a zip archive inside another. Unpack it once.");
                    }
                    if (sheet.isEmpty()) {
                        return readArchived(zip, request);
                    }
                    table = sheet.get();
                }
            } else {
                table = switch (format) {
                    case STATA -> new StataReader(in, request).read();
                    case SPSS -> new SpssReader(in, request).read();
                    case SAS -> new SasReader(in, () -> open(source), request).read();
                    case SAS_TRANSPORT -> new TransportReader(in, request).read();
                    case PARQUET -> {
                        try (SeekableByteChannel channel = seekable(file, in)) {
                            yield new ParquetReader(channel, request).read();
                        }
                    }
                    default -> new TextReader(in, request).read();
                };
            }
            if ((in instanceof Unpacked || file == null) && format != Format.TEXT && !request.preview()) {
                // The checksum is at the very end, which the reader may not have needed.
                in.transferTo(OutputStream.nullOutputStream());
            }
            return warned(
                    table,
                    format.idleSettings(request.options()).stream()
                            .map(key -> key + " has no effect on a file of this format."));
        }
    }

    /** The file where it can be read in place; otherwise the stream is held in memory. */
    private static SeekableByteChannel seekable(@Nullable Path file, InputStream in) throws IOException {
        return file != null && !(in instanceof Unpacked) && Files.isRegularFile(file)
                ? Files.newByteChannel(file)
                : new SeekableInMemoryByteChannel(in.readAllBytes());
    }

    private static Table readArchived(Zip zip, Request request) throws IOException {
        String name = Archive.table(zip, request);
        Table table = read(() -> zip.open(name), null, request);
        return Archive.files(zip).size() == 1
                ? table
                : warned(table, Stream.of("Of the archive's files, only " + Text.quote(name) + " is read."));
    }

    private static Table warned(Table table, Stream<String> warnings) {
        return table.with(
                table.fields(),
                Stream.concat(table.warnings().stream(), warnings).toList());
    }

    private static InputStream open(Opener source) throws IOException {
        InputStream in = new BufferedInputStream(source.open(), BUFFER);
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

    private static final class Unpacked extends BufferedInputStream {
        Unpacked(InputStream gzipped) throws IOException {
            super(Unpacking.gzip(gzipped), BUFFER);
        }
    }
}

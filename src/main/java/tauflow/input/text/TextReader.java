package tauflow.input.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.input.table.Decoder;
import tauflow.input.table.Header;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;

/** Reads CSV, TSV and their relatives. */
@Internal
public final class TextReader {
    private static final int SAMPLE = 2 << 20;
    // Read after the file. If it does not come back as a row, an open quote has swallowed the rest.
    private static final String END = "end-of-the-file";
    private static final String FIXED_WIDTH_REMEDY = " Read it with R's read.table() or read.fwf(), or with the Stata,"
            + " SPSS or SAS program that came with it, and save it as CSV or in that program's format.";

    private final Request request;
    private final Decoder decoder;
    private final Charset charset;
    private final byte[] sample;
    private final InputStream rest;

    public TextReader(InputStream in, Request request) throws IOException {
        this.request = request;
        rest = in;
        byte[] start = in.readNBytes(SAMPLE);
        TextEncoding detected = TextEncoding.detect(start, request);
        charset = detected.charset();
        sample = Arrays.copyOfRange(start, detected.markLength(), start.length);
        decoder = new Decoder(request, null);
    }

    public Table read() throws IOException {
        String top = new String(sample, charset);
        Dialect dialect = Dialect.of(top, this::decode, request);
        requireHeader(dialect, top);
        TableBuilder table = new TableBuilder(request, dialect.header(), "line");
        decoder.forget();
        if (dialect.rowNames()) {
            table.warn("Each row has one cell more than the header. The first is taken as a row name, as R writes it.");
        }
        InputStream end = new ByteArrayInputStream(("\n" + END).getBytes(charset));
        InputStream all =
                new SequenceInputStream(Collections.enumeration(List.of(new ByteArrayInputStream(sample), rest, end)));
        BitSet keep = new BitSet();
        Arrays.stream(table.kept()).forEach(column -> keep.set(column + (dialect.rowNames() ? 1 : 0)));
        // The parser gives cells in the file's order, which need not be the table's.
        int[] ascending = Arrays.stream(table.kept()).sorted().toArray();
        int[] places = Arrays.stream(table.kept())
                .map(column -> Arrays.binarySearch(ascending, column))
                .toArray();
        StrayQuotes quotes = new StrayQuotes(dialect, keep, request);
        long line = 0;
        try (CsvReader<TextRecord> rows = dialect.parser()
                .build(new TextRecord.Collector(keep::get), new InputStreamReader(all, charset.newDecoder()))) {
            boolean ended = false;
            for (Iterator<TextRecord> each = rows.iterator(); each.hasNext() && !table.full(); ) {
                TextRecord row = each.next();
                line = row.line();
                ended = row.size() == 1 && row.first().equals(END);
                if (!ended && !each.hasNext()) {
                    throw new DataException(request.file() + ", line " + line
                            + ": a quote opens here and never closes. " + StrayQuotes.REMEDY);
                }
                if (ended || line < dialect.headerLine()) {
                    continue;
                }
                for (TextRecord found : quotes.rows(row)) {
                    if (line > dialect.headerLine()) {
                        add(found, dialect, places, table);
                    }
                }
            }
        } catch (CsvParseException e) {
            throw new DataException(
                    request.file() + ", after line " + line
                            + ": a quote is misplaced or never closes, or a line is far too long. "
                            + StrayQuotes.REMEDY,
                    e);
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof CharacterCodingException) {
                throw request.fault(
                        "it is not valid " + charset.name() + ". It is damaged, or file.encoding is wrong.");
            }
            throw e.getCause();
        }
        decoder.report(table);
        quotes.report(table);
        return table.build(dialect.decimal(), dialect.separator() == ';');
    }

    private void requireHeader(Dialect dialect, String top) {
        List<String> lines =
                top.lines().limit(20).filter(line -> !line.isBlank()).toList();
        boolean unseparated = dialect.separator() == ' ' || dialect.header().size() == 1;
        boolean sameLengths = lines.size() > 2
                && lines.stream().mapToInt(String::length).distinct().count() == 1;
        if (unseparated
                && sameLengths
                && request.matches(dialect.header()) == 0
                && lines.get(0).chars().filter(Character::isDigit).count()
                        > lines.get(0).chars().filter(Character::isLetter).count()) {
            throw request.fault(
                    "it has no header and no separator, and looks like a fixed-width file." + FIXED_WIDTH_REMEDY);
        }
        if (Header.isData(dialect.header(), request)) {
            throw request.fault(Header.ABSENT);
        }
        if (dialect.aligned() && Header.width(dialect.header()) > Header.filled(dialect.header()) + 1) {
            throw aligned();
        }
    }

    private DataException aligned() {
        return request.fault(
                "its columns are aligned by spaces, and such fixed-width files are not read." + FIXED_WIDTH_REMEDY);
    }

    private void add(TextRecord row, Dialect dialect, int[] places, TableBuilder table) {
        int shift = dialect.rowNames() ? 1 : 0;
        int named = Header.width(dialect.header()) + shift;
        if (row.width() == 0
                || (row.first().startsWith("#")
                        && row.size() < named
                        && row.multiline().isEmpty())) {
            table.skip();
            return;
        }
        if (row.size() < named || row.width() > dialect.header().size() + shift) {
            if (dialect.aligned() || (dialect.separator() == ' ' && row.size() > named + 1)) {
                throw aligned();
            }
            throw new DataException(request.file() + ", line " + row.line() + ": it has "
                    + Text.count(row.size(), "cell", "cells") + ", but the header has " + (named - shift) + ". "
                    + (!row.multiline().isEmpty()
                            ? "A quote on it runs on into later lines. " + StrayQuotes.REMEDY
                            : row.size() < named
                                    ? "The line is cut short, or is a note that should be removed."
                                    : "A cell that holds the separator must be in quotes."));
        }
        Cell[] cells = new Cell[places.length];
        Arrays.setAll(cells, i -> Cell.text(decode(row.cells().get(places[i]))));
        table.add(row.line(), cells);
    }

    /** With no encoding known, the parser sees raw bytes, and only the cells in use are decoded. */
    private String decode(String cell) {
        return charset.equals(StandardCharsets.ISO_8859_1) ? decoder.decode(cell) : cell;
    }
}

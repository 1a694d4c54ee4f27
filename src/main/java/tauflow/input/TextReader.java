package tauflow.input;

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
import tauflow.cohort.Cell;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Reads CSV, TSV and their relatives. */
final class TextReader {
    private static final int SAMPLE = 2 << 20;
    // Read after the file. If it does not come back as a row, an open quote has swallowed the rest.
    private static final String END = "end-of-the-file";

    private final Request request;
    private final Decoder decoder;
    private final Charset charset;
    private final byte[] sample;
    private final InputStream rest;

    TextReader(InputStream in, Request request) throws IOException {
        this.request = request;
        rest = in;
        byte[] start = in.readNBytes(SAMPLE);
        Encodings.Detected detected = Encodings.detect(start, request);
        charset = detected.charset();
        sample = Arrays.copyOfRange(start, detected.markLength(), start.length);
        decoder = new Decoder(request, null);
    }

    Table read() throws IOException {
        Dialect dialect = Dialect.of(new String(sample, charset), this::decode, request);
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
        long line = 0;
        try (CsvReader<Row> rows = dialect.parser()
                .build(new Row.Collector(keep::get), new InputStreamReader(all, charset.newDecoder()))) {
            boolean ended = false;
            for (Iterator<Row> each = rows.iterator(); each.hasNext() && !table.full(); ) {
                Row row = each.next();
                line = row.line();
                ended = row.size() == 1 && row.first().equals(END);
                if (!ended && !each.hasNext()) {
                    throw new DataException(
                            request.file() + ", line " + line + ": a quote opens here and never closes.");
                }
                if (!ended && line > dialect.headerLine()) {
                    add(row, dialect, table);
                }
            }
        } catch (CsvParseException e) {
            throw new DataException(
                    request.file() + ", after line " + line + ": a quote is misplaced or never closes."
                            + " Inside a quoted cell, write a quote twice.",
                    e);
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof CharacterCodingException) {
                throw request.fault(
                        "it is not valid " + charset.name() + ". It is damaged, or file.encoding is wrong.");
            }
            throw e.getCause();
        }
        decoder.report(table);
        return table.build(dialect.separator() != ';');
    }

    private void add(Row row, Dialect dialect, TableBuilder table) {
        int shift = dialect.rowNames() ? 1 : 0;
        int named = Header.width(dialect.header()) + shift;
        if (row.width() == 0 || (row.first().startsWith("#") && row.size() < named)) {
            return;
        }
        if (row.size() < named || row.width() > dialect.header().size() + shift) {
            throw new DataException(
                    request.file() + ", line " + row.line() + ": it has " + Text.count(row.size(), "cell", "cells")
                            + ", but the header has " + (named - shift) + ". "
                            + (row.size() < named
                                    ? "The line is cut short, or is a note that should be removed."
                                    : "A cell that holds the separator must be in quotes."));
        }
        int[] kept = table.kept();
        Cell[] cells = new Cell[kept.length];
        boolean headerAgain = kept.length > 1;
        for (int i = 0; i < kept.length; i++) {
            String text = decode(row.cells().get(i));
            headerAgain = headerAgain
                    && Text.clean(text).equals(Text.clean(dialect.header().get(kept[i])));
            cells[i] = Cell.text(text);
        }
        // Files joined end to end repeat their header.
        if (!headerAgain) {
            table.add(row.line(), cells);
        }
    }

    /** With no encoding known, the parser sees raw bytes, and only the cells in use are decoded. */
    private String decode(String cell) {
        return charset.equals(StandardCharsets.ISO_8859_1) ? decoder.decode(cell) : cell;
    }
}

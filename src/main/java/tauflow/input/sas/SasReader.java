package tauflow.input.sas;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Table;
import tauflow.input.sas.SasDescription.Place;
import tauflow.input.sas.SasPages.Position;
import tauflow.input.sas.SasPages.Subheader;
import tauflow.input.table.Binary;
import tauflow.input.table.Decoder;
import tauflow.input.table.Opener;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;

/** Reads SAS's .sas7bdat files. */
@Internal
public final class SasReader {
    private final Binary in;
    private final SasPages pages;
    private final SasDescription description;
    private final Decoder decoder;
    private final TableBuilder table;
    private final List<SasNumbers> numbers;
    private final int describedOnFirstPage;
    /** Rows that were moved to another page. They are added last, once the observations that they stand for are known. */
    private final Map<Position, Cell[]> moved = new LinkedHashMap<>();

    private final Map<Position, Long> observations = new HashMap<>();
    private long rows;
    private long deleted;
    private long forwarded;

    /** @param again opens the file a second time, which is needed only if some names lie behind the data */
    public SasReader(InputStream stream, Opener again, Request request) throws IOException {
        in = new Binary(stream, request);
        pages = new SasPages(in);
        SasDescription front = describe(in, pages, false);
        describedOnFirstPage = front.firstRow;
        if (front.hasAllText()) {
            description = front;
        } else {
            try (InputStream second = again.open()) {
                Binary whole = new Binary(second, request);
                description = describe(whole, new SasPages(whole), true);
            }
        }
        description.check();
        decoder = new Decoder(request, pages.charset);
        List<String> names = description.names(decoder);
        decoder.forget();
        table = new TableBuilder(request, names, "observation");
        numbers = Arrays.stream(table.kept())
                .mapToObj(column -> SasNumbers.of(
                        names.get(column),
                        description.places.get(column).numeric() ? description.format(column, decoder) : "",
                        table))
                .toList();
    }

    public Table read() throws IOException {
        ByteBuffer expanded = ByteBuffer.allocate((int) description.rowBytes).order(in.order());
        int described = describedOnFirstPage;
        do {
            List<Subheader> subheaders = pages.subheaders();
            for (Subheader subheader : subheaders.subList(Math.min(described, subheaders.size()), subheaders.size())) {
                if (description.isRow(subheader)) {
                    read(subheader, expanded);
                }
            }
            described = 0;
            if (pages.hasRows() && description.compression == SasCompression.NONE) {
                pages.rows(expanded.capacity(), description.rowsOnMixedPage, description.rows - rows)
                        .forEach(this::add);
            }
        } while (!table.full() && pages.next());
        moved.forEach((place, cells) -> table.add(observations.getOrDefault(place, rows), cells));
        in.require(
                table.full() || rows - forwarded + moved.size() - deleted == description.rows - description.deletedRows,
                "it does not have as many observations as its header says");
        decoder.report(table);
        return table.build();
    }

    /** Unless it reads the whole file, it stops on the first page with rows. */
    private static SasDescription describe(Binary in, SasPages pages, boolean whole) throws IOException {
        SasDescription description = new SasDescription(in, pages);
        boolean atRows = false;
        while ((whole || !atRows) && pages.next()) {
            atRows = pages.hasRows();
            description.firstRow = 0;
            for (Subheader subheader : pages.subheaders()) {
                if (description.isRow(subheader)) {
                    atRows = true;
                } else {
                    description.add(subheader);
                    description.firstRow += atRows ? 0 : 1;
                }
            }
        }
        return description;
    }

    private void read(Subheader row, ByteBuffer expanded) {
        if (row.forwards()) {
            forwarded++;
            observations.put(row.place(), ++rows);
            return;
        }
        in.require(
                row.compressed()
                        ? description.compression.expand(row.bytes(), expanded)
                        : row.bytes().capacity() == expanded.capacity(),
                "a compressed row has the wrong length");
        ByteBuffer bytes = row.compressed() ? expanded : row.bytes();
        if (row.moved()) {
            moved.put(row.place(), cells(bytes));
        } else {
            add(bytes);
        }
    }

    private void add(@Nullable ByteBuffer row) {
        rows++;
        if (row == null) {
            deleted++;
            return;
        }
        table.add(rows, cells(row));
    }

    private Cell[] cells(ByteBuffer row) {
        Cell[] cells = new Cell[numbers.size()];
        Arrays.setAll(cells, i -> cell(row, description.places.get(table.kept()[i]), numbers.get(i)));
        return cells;
    }

    private Cell cell(ByteBuffer row, Place place, SasNumbers kind) {
        byte[] bytes = new byte[place.numeric() ? 8 : place.length()];
        // A short number is a double without its least significant bytes.
        int start = in.order().equals(ByteOrder.LITTLE_ENDIAN) ? bytes.length - place.length() : 0;
        row.get((int) place.offset(), bytes, start, place.length());
        if (!place.numeric()) {
            return Cell.text(decoder.terminated(bytes, 0, bytes.length));
        }
        long bits = ByteBuffer.wrap(bytes).order(in.order()).getLong();
        double number = Double.longBitsToDouble(bits);
        if (!Double.isNaN(number)) {
            return kind.cell(number);
        }
        // A missing value's tag is its inverted third byte: the character itself, or 0 for _ and from 2 for A.
        int tag = (int) (~bits >> 40) & 0xFF;
        return SasNumbers.missing(tag == 0 ? '_' : tag >= 2 && tag < 28 ? 'A' + tag - 2 : tag);
    }
}

package tauflow.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.input.SasDescription.Place;
import tauflow.input.SasPages.Subheader;

/** Reads SAS's .sas7bdat files. All 28 of SAS's missing values are missing. */
final class SasReader {
    private static final int DAYS_FROM_1960 = 3653;
    private static final Pattern DAILY = Pattern.compile(
            "DATE|DAY|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|([BE]|IS)8601DA|JULIAN|MONYY|YYMON|YEAR|NLDATEW?|EURDF(DD|DE)|(WEEK|WORD)DAT[EX]");
    private static final Pattern CLOCK =
            Pattern.compile("DATETIME|DATEAMPM|DTDATE|MDYAMPM|NLDATM|([BE]|IS)8601D[NTXZ]");
    private static final Pattern PLAIN =
            Pattern.compile("|BESTD?|[DEFZ]|COMMAX?|DOLLARX?|EUROX?|NUMX|PERCENTN?|NLNUM|TIME|HHMM");

    private final Binary in;
    private final SasPages pages;
    private final SasDescription description;
    private final Decoder decoder;
    private final TableBuilder table;
    private final double[] perDay;
    private final int describedOnFirstPage;
    private long rows;
    private long deleted;

    /** @param again opens the file a second time, which is needed only if some names lie behind the data */
    SasReader(InputStream stream, Tables.Opener again, Request request) throws IOException {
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
        perDay = Arrays.stream(table.kept())
                .mapToDouble(column -> unitsPerDay(column, names.get(column)))
                .toArray();
    }

    Table read() throws IOException {
        ByteBuffer expanded = ByteBuffer.allocate((int) description.rowBytes).order(in.order());
        int described = describedOnFirstPage;
        do {
            List<Subheader> subheaders = pages.subheaders();
            for (Subheader subheader : subheaders.subList(Math.min(described, subheaders.size()), subheaders.size())) {
                if (description.isRow(subheader)) {
                    boolean packed = subheader.compression() == SasCompression.COMPRESSED_ROW;
                    in.require(
                            !packed || description.compression.expand(subheader.bytes(), expanded),
                            "a compressed row has the wrong length");
                    add(packed ? expanded : subheader.bytes());
                }
            }
            described = 0;
            if (pages.hasRows() && description.compression == SasCompression.NONE) {
                pages.rows(expanded.capacity(), description.rowsOnMixedPage, description.rows - rows)
                        .forEach(this::add);
            }
        } while (!table.full() && pages.next());
        in.require(
                table.full() || rows - deleted == description.rows - description.deletedRows,
                "it does not have as many observations as its header says");
        decoder.report(table);
        return table.build(true);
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

    private void add(@Nullable ByteBuffer row) {
        rows++;
        if (row == null) {
            deleted++;
            return;
        }
        Cell[] cells = new Cell[perDay.length];
        Arrays.setAll(cells, i -> cell(row, description.places.get(table.kept()[i]), perDay[i]));
        table.add(rows, cells);
    }

    private Cell cell(ByteBuffer row, Place place, double unitsPerDay) {
        byte[] bytes = new byte[place.numeric() ? 8 : place.length()];
        // A short number is a double without its least significant bytes.
        int start = in.order().equals(ByteOrder.LITTLE_ENDIAN) ? bytes.length - place.length() : 0;
        row.get((int) place.offset(), bytes, start, place.length());
        if (!place.numeric()) {
            return Cell.text(decoder.terminated(bytes, 0, bytes.length));
        }
        double number = ByteBuffer.wrap(bytes).order(in.order()).getDouble();
        return unitsPerDay == 0 ? Cell.of(number) : Cell.date(Math.floor(number / unitsPerDay) - DAYS_FROM_1960);
    }

    /** 0 for a column that is not a date. */
    private double unitsPerDay(int column, String name) {
        String format =
                description.format(column, decoder).toUpperCase(Locale.ROOT).replaceFirst("[\\d.]+$", "");
        double units =
                DAILY.matcher(format).matches() ? 1 : CLOCK.matcher(format).matches() ? 86_400 : 0;
        if (units == 0
                && description.places.get(column).numeric()
                && !PLAIN.matcher(format).matches()) {
            table.warn("Column " + Text.brief(name) + " has the SAS format " + Text.brief(format)
                    + ", whose labels are not in the data file, so its values are read as plain numbers. If it is a"
                    + " category, list it in columns.categorical.");
        }
        return units;
    }
}

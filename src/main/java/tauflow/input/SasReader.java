package tauflow.input;

import com.epam.parso.Column;
import com.epam.parso.SasFileReader;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.impl.SasFileReaderImpl;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Limits;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Reads SAS's .sas7bdat files. All 28 of SAS's missing values are missing. */
final class SasReader {
    private static final int DAYS_FROM_1960 = 3653;
    private static final Pattern DAILY = Pattern.compile(
            "DATE|DAY|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|[BE]8601DA|IS8601DA|JULIAN|MONYY|YYMON|YEAR|NLDATEW?|EURDF(DD|DE)|(WEEK|WORD)DAT[EX]");
    private static final Pattern CLOCK =
            Pattern.compile("DATETIME|DATEAMPM|DTDATE|MDYAMPM|NLDATM|([BE]|IS)8601D[NTXZ]");
    private static final Pattern PLAIN =
            Pattern.compile("|BESTD?|[DEFZ]|COMMAX?|DOLLARX?|EUROX?|NUMX|PERCENTN?|NLNUM|TIME|HHMM");

    private SasReader() {}

    static Table read(InputStream in, Request request) throws IOException {
        try {
            return read(
                    new SasFileReaderImpl(new Unending(in), request.options().encoding(), OutputDateType.SAS_VALUE),
                    request);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (DataException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new IOException("it is damaged, or is a kind of SAS file that tauflow does not read", e);
        }
    }

    private static Table read(SasFileReader file, Request request) throws IOException {
        List<Column> columns = file.getColumns();
        if (columns.isEmpty() || columns.size() != file.getSasFileProperties().getColumnsCount()) {
            throw request.fault("it is damaged: its columns cannot be read.");
        }
        TableBuilder table =
                new TableBuilder(request, columns.stream().map(Column::getName).toList(), "observation");
        List<Column> kept = Arrays.stream(table.kept()).mapToObj(columns::get).toList();
        List<String> names = kept.stream().map(Column::getName).toList();
        double[] perDay =
                kept.stream().mapToDouble(column -> unitsPerDay(column, table)).toArray();
        long deleted = 0;
        for (long number = 1; number <= file.getSasFileProperties().getRowCount() && !table.full(); number++) {
            Object[] row = request.preview() ? file.readNext() : file.readNext(names);
            if (row != null) {
                Cell[] cells = new Cell[kept.size()];
                Arrays.setAll(cells, i -> cell(row[request.preview() ? table.kept()[i] : i], perDay[i]));
                table.add(number, cells);
            } else if (++deleted
                    > Math.min(Limits.ROWS, file.getSasFileProperties().getDeletedRowCount())) {
                throw new EOFException();
            }
        }
        return table.build(true);
    }

    /** 0 for a column that is not a date. */
    private static double unitsPerDay(Column column, TableBuilder table) {
        String format = column.getFormat() == null
                ? ""
                : Text.clean(column.getFormat().getName()).toUpperCase(Locale.ROOT);
        double perDay =
                DAILY.matcher(format).matches() ? 1 : CLOCK.matcher(format).matches() ? 86_400 : 0;
        if (perDay == 0
                && column.getType() != String.class
                && !PLAIN.matcher(format).matches()) {
            table.warn("Column " + Text.brief(column.getName()) + " has the SAS format " + Text.brief(format)
                    + ", whose labels are not in the data file, so its values are read as plain numbers. If it is a"
                    + " category, list it in columns.categorical.");
        }
        return perDay;
    }

    private static Cell cell(@Nullable Object value, double perDay) {
        if (value instanceof Number number) {
            return perDay == 0
                    ? Cell.of(number.doubleValue())
                    : Cell.date(Math.floor(number.doubleValue() / perDay) - DAYS_FROM_1960);
        }
        return value == null ? Cell.MISSING : Cell.text(value.toString());
    }

    /** The parser logs a checked exception and carries on, so an early end is thrown past it, unchecked. */
    private static final class Unending extends FilterInputStream {
        Unending(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] into, int offset, int length) {
            try {
                if (in.readNBytes(into, offset, length) < length) {
                    throw new EOFException();
                }
                return length;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public long skip(long length) {
            int part = (int) Math.min(length, 1 << 16);
            return read(new byte[part], 0, part);
        }
    }
}

package tauflow.input.frame;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Numbers;
import tauflow.cohort.Table;
import tauflow.cohort.merge.TableJoin;
import tauflow.error.DataException;
import tauflow.input.table.DeclaredMissing;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;

/**
 * Reads a data frame as the R package sends it, with the types and labels that CSV would lose. It is a run of JSON
 * values: the number of rows, the columns, and then each row. Each of several frames begins with its name.
 *
 * <pre>
 * 2
 * [["id", "value", []], ["seen", "date", []], ["status", "value", [[1, "alive"], [".d", "died"]]]]
 * [7, 19723, 1]
 * [7, null, [".d"]]
 * </pre>
 *
 * A column is a "value", a "factor" or a "date", in days since 1970. A cell in brackets is {@linkplain DeclaredMissing
 * declared missing}. R has a missing value of its own, so in a category the text NA is a level, as is any word in a factor.
 */
@Internal
public final class FrameReader {
    /** The labels of .a to .z are filed under numbers that no code uses. */
    private static final double FIRST_TAG = 0x1p52;

    private final JsonParser in;
    private final Request request;

    private FrameReader(JsonParser in, Request request) {
        this.in = in;
        this.request = request;
    }

    /** Reads the columns that the rules use, and joins the frames if there are several. */
    public static Table read(byte[] frames, CohortRules rules) {
        try (JsonParser in = new JsonFactory().createParser(frames)) {
            List<Table> tables = new ArrayList<>();
            for (in.nextToken(); tables.isEmpty() || in.currentToken() != null; in.nextToken()) {
                String name = "the data";
                if (in.currentToken() == JsonToken.VALUE_STRING) {
                    name = in.getText();
                    in.nextToken();
                } else if (!tables.isEmpty()) {
                    throw new JsonParseException(in, "more rows than were announced");
                }
                tables.add(new FrameReader(in, new Request(name, rules)).table());
            }
            return TableJoin.of(tables, rules);
        } catch (IOException damaged) {
            throw new DataException(
                    "The data did not arrive whole; see that the R package and the program are of one release.",
                    damaged);
        }
    }

    private Table table() throws IOException {

        long rows = in.getLongValue();
        List<Column> columns = new ArrayList<>();
        expect(JsonToken.START_ARRAY);
        while (in.nextToken() == JsonToken.START_ARRAY) {
            columns.add(column());
        }
        TableBuilder table =
                new TableBuilder(request, columns.stream().map(Column::name).toList(), "row");
        int[] kept = table.kept();
        for (int i = 0; i < kept.length; i++) {
            table.label(i, columns.get(kept[i]).labels());
            table.takeAsLevels(i, columns.get(kept[i]).factor() ? word -> true : "NA"::equals);
        }
        Cell[] cells = new Cell[columns.size()];
        for (long row = 1; row <= rows; row++) {
            expect(JsonToken.START_ARRAY);
            for (int i = 0; i < cells.length; i++) {
                cells[i] = cell(columns.get(i).date());
            }
            expect(JsonToken.END_ARRAY);
            table.add(row, Arrays.stream(kept).mapToObj(i -> cells[i]).toArray(Cell[]::new));
        }

        return table.build();
    }

    private Column column() throws IOException {
        String name = text();
        String kind = text();
        Map<Double, String> labels = new HashMap<>();
        expect(JsonToken.START_ARRAY);
        while (in.nextToken() == JsonToken.START_ARRAY) {
            double code = in.nextToken() == JsonToken.VALUE_STRING ? tagCode(in.getText()) : in.getDoubleValue();
            labels.put(code, text());
            expect(JsonToken.END_ARRAY);
        }
        expect(JsonToken.END_ARRAY);
        return new Column(name, kind.equals("date"), kind.equals("factor"), labels);
    }

    private Cell cell(boolean date) throws IOException {
        JsonToken token = in.nextToken();
        if (token == JsonToken.VALUE_NULL) {
            return Cell.MISSING;
        }
        if (token == JsonToken.VALUE_STRING) {
            return Cell.text(in.getText());
        }
        if (token != JsonToken.START_ARRAY) {
            return date ? Cell.date(in.getDoubleValue()) : Cell.of(in.getDoubleValue());
        }
        Cell declared = in.nextToken() == JsonToken.VALUE_STRING
                ? DeclaredMissing.of(tagCode(in.getText()), in.getText())
                : DeclaredMissing.of(Numbers.settle(in.getDoubleValue()), "");
        expect(JsonToken.END_ARRAY);
        return declared;
    }

    private static double tagCode(String written) {
        return written.length() == 2 && written.charAt(0) == '.' ? FIRST_TAG + written.charAt(1) : Double.NaN;
    }

    private String text() throws IOException {
        expect(JsonToken.VALUE_STRING);
        return in.getText();
    }

    private void expect(JsonToken token) throws IOException {
        if (in.nextToken() != token) {
            throw new JsonParseException(in, "expected " + token);
        }
    }

    private record Column(String name, boolean date, boolean factor, Map<Double, String> labels) {}
}

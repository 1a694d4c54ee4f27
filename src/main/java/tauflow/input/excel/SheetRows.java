package tauflow.input.excel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import javax.xml.stream.XMLStreamException;
import tauflow.cohort.Cell;
import tauflow.cohort.Dates;
import tauflow.input.table.SpreadsheetErrors;

/** The rows of one sheet, one at a time. */
final class SheetRows {
    private static final int MOST_COLUMNS = 1 << 15;

    /** The current row's number, counting from 1. */
    int number;
    /** The ranges of merged cells, such as A2:A4, which are known once every row has been read. */
    final List<String> merged = new ArrayList<>();
    /** Whether some formula's stored result is a 0 that may only hold its place. */
    boolean doubtfulZeros;

    private final Workbook workbook;
    private final XmlPart xml;
    private final IntPredicate wanted;
    private final List<Cell> cells = new ArrayList<>();

    SheetRows(Workbook workbook, XmlPart xml, IntPredicate wanted) {
        this.workbook = workbook;
        this.xml = xml;
        this.wanted = wanted;
    }

    boolean next() throws XMLStreamException {
        while (xml.next()) {
            if (xml.is("mergeCell")) {
                merged.add(xml.attribute("ref"));
            } else if (xml.is("row")) {
                readRow();
                return true;
            }
        }
        return false;
    }

    Cell cell(int column) {
        return column < cells.size() ? cells.get(column) : Cell.MISSING;
    }

    List<String> texts() {
        return cells.stream().map(Cell::shown).toList();
    }

    /** The column of a reference such as AB12, counting from 0. */
    static int column(String reference) {
        int column = 0;
        for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A' && column <= MOST_COLUMNS; i++) {
            column = 26 * column + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
        }
        return column - 1;
    }

    private void readRow() throws XMLStreamException {
        number = xml.attribute("r").isEmpty() ? number + 1 : Integer.parseInt(xml.attribute("r"));
        cells.clear();
        int column = -1;
        while (xml.nextWithin("row")) {
            if (xml.is("c")) {
                String reference = xml.attribute("r");
                column = reference.isEmpty() ? column + 1 : column(reference);
                if (column < 0 || column >= MOST_COLUMNS) {
                    throw new XMLStreamException("a cell lies outside the sheet");
                }
                if (wanted.test(column)) {
                    cells.addAll(Collections.nCopies(Math.max(0, column + 1 - cells.size()), Cell.MISSING));
                    cells.set(column, readCell());
                }
            }
        }
    }

    private Cell readCell() throws XMLStreamException {
        String type = xml.attribute("t");
        String style = xml.attribute("s");
        String value = null;
        boolean formula = false;
        while (xml.nextWithin("c")) {
            formula |= xml.is("f");
            if (xml.is("v") || xml.is("is")) {
                value = xml.is("v") ? xml.text() : xml.richText();
            }
        }
        if (value == null || value.isBlank()) {
            boolean emptyResult = value != null && (type.equals("str") || type.equals("inlineStr"));
            return formula && !emptyResult ? Cell.text(SpreadsheetErrors.NOT_CALCULATED) : Cell.MISSING;
        }
        doubtfulZeros |= formula && workbook.awaitsCalculation && value.equals("0");
        return switch (type) {
            case "s" -> Cell.text(workbook.strings.get(Integer.parseInt(value.strip())));
            case "b" -> Cell.text(String.valueOf(value.matches("1|true")));
            case "d" -> isoDate(value);
            case "", "n" -> number(Double.parseDouble(value), style);
            default -> Cell.text(value);
        };
    }

    private Cell number(double value, String style) {
        return workbook.isDate(style.isEmpty() ? 0 : Integer.parseInt(style), value)
                ? Cell.date(Math.floor(value) - workbook.daysBefore1970)
                : Cell.of(value);
    }

    private static Cell isoDate(String value) {
        double day = Dates.parse(value, Dates.Order.AUTO);
        return Double.isNaN(day) ? Cell.text(value) : Cell.date(day);
    }
}

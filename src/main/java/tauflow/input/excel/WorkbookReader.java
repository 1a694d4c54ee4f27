package tauflow.input.excel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.input.excel.Workbook.Sheet;
import tauflow.input.table.Header;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;
import tauflow.input.table.Zip;

/** Reads one sheet of an xlsx workbook. */
@Internal
public final class WorkbookReader {
    private static final Pattern MAIN_PART = Pattern.compile("(?i)xl/workbook\\d*\\.xml");

    /** A sheet with its header, which is on row {@code number}. */
    private record Candidate(Sheet sheet, int number, List<String> header, int score) {}

    private final Workbook workbook;
    private final Request request;

    private WorkbookReader(Workbook workbook, Request request) {
        this.workbook = workbook;
        this.request = request;
    }

    /** Empty if the archive is no workbook. */
    public static Optional<Table> read(Zip zip, Request request) throws IOException {
        Optional<String> main =
                zip.names().stream().filter(MAIN_PART.asMatchPredicate()).findFirst();
        try {
            return main.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new WorkbookReader(new Workbook(zip, main.get()), request).read());
        } catch (XMLStreamException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw e.getCause() instanceof IOException cause
                    ? cause
                    : new IOException("the workbook is damaged. Open it in Excel and save it again", e);
        }
    }

    private Table read() throws IOException, XMLStreamException {
        Candidate chosen = choose();
        TableBuilder table = new TableBuilder(
                request, chosen.header(), "sheet " + Text.safe(chosen.sheet().name()) + ", row");
        BitSet kept = new BitSet();
        Arrays.stream(table.kept()).forEach(kept::set);
        try (XmlPart xml = workbook.open(chosen.sheet().part())) {
            SheetRows rows = new SheetRows(workbook, xml, kept::get);
            while (!table.full() && rows.next()) {
                if (rows.number > chosen.number()) {
                    table.add(
                            rows.number,
                            Arrays.stream(table.kept()).mapToObj(rows::cell).toArray(Cell[]::new));
                }
            }
            if (rows.doubtfulZeros) {
                table.warn("Some formulas in use give 0, and the workbook asks to be calculated again. If a program"
                        + " wrote it, those are not their results: open it in Excel and save it.");
            }
            rows.merged.stream()
                    .filter(range -> hidesData(range, kept, chosen.number()))
                    .findFirst()
                    .ifPresent(range -> table.warn("Cells in use are merged, first at " + Text.brief(range)
                            + ". Only the first of them holds the value, and the others are read as blank. If it is"
                            + " meant for all, unmerge and fill them."));
        }
        return table.build();
    }

    private static boolean hidesData(String range, BitSet kept, int headerRow) {
        String last = range.substring(range.indexOf(':') + 1);
        int column = kept.nextSetBit(SheetRows.column(range));
        return column >= 0
                && column <= SheetRows.column(last)
                && Integer.parseInt(last.replaceAll("\\D", "")) > headerRow;
    }

    private Candidate choose() throws IOException, XMLStreamException {
        String named = request.options().sheet();
        List<Candidate> candidates = new ArrayList<>();
        for (Sheet sheet : workbook.sheets) {
            if (named == null || Text.fold(sheet.name()).equals(Text.fold(named))) {
                candidate(sheet).ifPresent(candidates::add);
            }
        }
        if (candidates.isEmpty()) {
            throw request.fault((named == null ? "no sheet" : "no sheet named " + Text.quote(named))
                    + " holds data. Its sheets are " + names(workbook.sheets.stream()) + ".");
        }
        if (request.whole() && candidates.size() > 1) {
            throw request.fault("sheets " + names(candidates.stream().map(Candidate::sheet))
                    + " all hold data, and a table takes one. Save it by itself.");
        }
        int best = candidates.stream().mapToInt(Candidate::score).max().orElseThrow();
        candidates.removeIf(candidate -> candidate.score() < best);
        if (candidates.size() > 1 && best > 0 && !request.preview()) {
            throw request.fault("sheets " + names(candidates.stream().map(Candidate::sheet))
                    + " have the analysis's columns alike. Choose one with file.sheet.");
        }
        if (Header.isData(candidates.get(0).header(), request)) {
            throw request.fault(Header.ABSENT);
        }
        return candidates.get(0);
    }

    private Optional<Candidate> candidate(Sheet sheet) throws IOException, XMLStreamException {
        List<Integer> numbers = new ArrayList<>();
        List<List<String>> texts = new ArrayList<>();
        try (XmlPart xml = workbook.open(sheet.part())) {
            SheetRows rows = new SheetRows(workbook, xml, column -> true);
            while (texts.size() < Header.ROWS_SEARCHED && rows.next()) {
                numbers.add(rows.number);
                texts.add(rows.texts());
            }
        }
        int filled = texts.stream().mapToInt(Header::filled).sum();
        if (filled == 0) {
            return Optional.empty();
        }
        int at = Header.find(texts, request);
        return Optional.of(new Candidate(
                sheet,
                numbers.get(at),
                texts.get(at),
                request.everyColumn() ? filled : request.matches(texts.get(at))));
    }

    private static String names(Stream<Sheet> sheets) {
        return sheets.limit(20).map(sheet -> Text.quote(sheet.name())).collect(Collectors.joining(", "));
    }
}

package tauflow.input;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** Reads one sheet of an xlsx workbook. */
final class WorkbookReader {
    private static final ReadingOptions WITH_FORMATS = new ReadingOptions(true, true);
    private static final Pattern FORMAT_LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");

    /** A sheet with its header, which is on row {@code number}. */
    private record Candidate(Sheet sheet, int number, List<String> header, int score) {}

    private final ReadableWorkbook workbook;
    private final Request request;
    private final Map<String, Boolean> dateFormats = new HashMap<>();

    private WorkbookReader(ReadableWorkbook workbook, Request request) {
        this.workbook = workbook;
        this.request = request;
    }

    /** @param file the workbook where it can be opened in place; otherwise the stream is held in memory */
    static Table read(@Nullable Path file, InputStream in, Request request) throws IOException {
        ReadableWorkbook opened;
        try {
            opened = file != null
                    ? new ReadableWorkbook(file.toFile(), WITH_FORMATS)
                    : new ReadableWorkbook(in, WITH_FORMATS);
        } catch (IOException | RuntimeException e) {
            throw new IOException(
                    "it is a zip archive, but not a whole xlsx workbook. If it holds a data file, unpack it", e);
        }
        try (ReadableWorkbook workbook = opened) {
            return new WorkbookReader(workbook, request).read();
        } catch (DataException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new IOException("the workbook is damaged", e);
        }
    }

    private Table read() throws IOException {
        Candidate chosen = choose();
        TableBuilder table = new TableBuilder(
                request, chosen.header(), "sheet " + Text.safe(chosen.sheet().getName()) + ", row");
        try (Stream<Row> rows = chosen.sheet().openStream()) {
            rows.filter(row -> row.getRowNum() > chosen.number())
                    .takeWhile(row -> !table.full())
                    .forEach(row -> table.add(
                            row.getRowNum(),
                            Arrays.stream(table.kept())
                                    .mapToObj(column -> cell(row, column))
                                    .toArray(Cell[]::new)));
        }
        return table.build(true);
    }

    private Candidate choose() throws IOException {
        String named = request.options().sheet();
        List<Candidate> candidates = new ArrayList<>();
        for (Sheet sheet : workbook.getSheets().toList()) {
            if (named == null || Text.fold(sheet.getName()).equals(Text.fold(named))) {
                candidate(sheet).ifPresent(candidates::add);
            }
        }
        if (candidates.isEmpty()) {
            throw request.fault((named == null ? "no sheet" : "no sheet named " + Text.quote(named))
                    + " holds data. Its sheets are " + names(workbook.getSheets()) + ".");
        }
        int best = candidates.stream().mapToInt(Candidate::score).max().orElseThrow();
        candidates.removeIf(candidate -> candidate.score() < best);
        if (candidates.size() > 1 && best > 0 && !request.preview()) {
            throw request.fault("sheets " + names(candidates.stream().map(Candidate::sheet))
                    + " have the analysis's columns alike. Choose one with file.sheet.");
        }
        return candidates.get(0);
    }

    private Optional<Candidate> candidate(Sheet sheet) throws IOException {
        List<Row> top;
        try (Stream<Row> rows = sheet.openStream()) {
            top = rows.limit(Header.ROWS_SEARCHED).toList();
        }
        List<List<String>> texts = top.stream()
                .map(row -> IntStream.range(0, row.getCellCount())
                        .mapToObj(column -> cell(row, column).shown())
                        .toList())
                .toList();
        int filled = texts.stream().mapToInt(Header::filled).sum();
        if (filled == 0) {
            return Optional.empty();
        }
        int at = Header.find(texts, request);
        return Optional.of(new Candidate(
                sheet,
                top.get(at).getRowNum(),
                texts.get(at),
                request.preview() ? filled : request.matches(texts.get(at))));
    }

    private Cell cell(Row row, int column) {
        if (!row.hasCell(column)) {
            return Cell.MISSING;
        }
        org.dhatim.fastexcel.reader.Cell cell = row.getCell(column);
        if (cell.getValue() instanceof BigDecimal number) {
            return isDate(cell.getDataFormatId(), cell.getDataFormatString())
                    ? Cell.date(Math.floor(number.doubleValue()) - (workbook.isDate1904() ? 24_107 : 25_569))
                    : Cell.of(number.doubleValue());
        }
        // An error, or a formula that was never calculated, stays as text, to be refused and not taken as missing.
        String raw = Objects.requireNonNullElse(cell.getRawValue(), "");
        if (cell.getValue() == null && cell.getType() == CellType.FORMULA && raw.isEmpty()) {
            return Cell.text("=" + cell.getFormula());
        }
        return Cell.text(cell.getValue() == null ? raw : cell.getValue().toString());
    }

    private boolean isDate(@Nullable Integer id, @Nullable String format) {
        if (id != null && ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || (id >= 50 && id <= 58))) {
            return true;
        }
        return format != null
                && dateFormats.computeIfAbsent(
                        format,
                        key -> FORMAT_LITERALS.matcher(key).replaceAll("").matches("(?is).*(yy|dd|d\\W*m|m\\W*d).*"));
    }

    private static String names(Stream<Sheet> sheets) {
        return sheets.limit(20).map(sheet -> Text.quote(sheet.getName())).collect(Collectors.joining(", "));
    }
}

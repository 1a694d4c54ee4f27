package tauflow.analysis;

import java.util.List;
import java.util.Map;
import tauflow.cohort.Cell;
import tauflow.cohort.Dates;
import tauflow.cohort.Limits;
import tauflow.cohort.Template;
import tauflow.cohort.layout.NumericDates;

/** The types of the waves' nominal times, window and columns. */
final class ScheduleTypes {
    static final Type<Double> WINDOW = new Type<>(
                    "number, 0 or more",
                    Json.object("type", "number", "minimum", 0),
                    Types.NUMBER.reader(),
                    Types.NUMBER.writer())
            .where(window -> window >= 0, "must not be negative");

    private static final Type<Cell> TIME = new Type<>(
            "number or date",
            Types.TEXT.schema(),
            ScheduleTypes::time,
            time -> time.numeric() ? time.number() : time.shown());

    private static final Type<List<Cell>> WRITTEN_TIMES =
            Types.listOf(TIME, "list of numbers, or of dates like 2024-01-31");

    static final Type<List<Cell>> TIMES = new Type<List<Cell>>(
                    WRITTEN_TIMES.words(),
                    WRITTEN_TIMES.schema(),
                    yaml -> dated(WRITTEN_TIMES.read(yaml)),
                    WRITTEN_TIMES.writer())
            .where(times -> times.stream().map(Cell::kind).distinct().count() <= 1, "must be all numbers or all dates")
            .where(times -> times.size() != 1, "needs a time for the baseline and for each wave after it")
            .where(times -> times.size() <= Limits.WAVES, "exceeds the limit of " + Limits.WAVES + " waves")
            .where(times -> Types.ascending(times.stream().map(Cell::number).toList()), "must be in ascending order");

    private static final Type<List<String>> WAVE_COLUMNS = Types.listOf(
                    new Type<String>(
                            "column",
                            Json.object("type", List.of("string", "number", "null")),
                            yaml -> yaml == Yaml.Blank.BLANK ? "" : Types.COLUMN.read(yaml),
                            column -> column.isEmpty() ? Yaml.Blank.BLANK : column),
                    "list of columns")
            .where(
                    columns -> columns.size() >= 2
                            && columns.size() <= Limits.WAVES
                            && !String.join("", columns).isEmpty(),
                    "needs a column or null for each wave, from 2 to " + Limits.WAVES + " of them, as in [wt71, wt82]")
            .where(columns -> columns.stream().noneMatch(Template::is), "takes plain columns, not templates");

    static final Type<Map<String, List<String>>> BY_WAVE = Types.byColumn(WAVE_COLUMNS, "name: list of columns");

    /** A column, or a list by wave that {@link RawSettings#nameListsByWave} has turned into a name. */
    static final Type<String> VARIABLE = new Type<>(
            "column, or a list by wave", WAVE_COLUMNS.schema(), Types.COLUMN.reader(), Types.COLUMN.writer());

    static final Type<List<String>> VARIABLES = Types.listOf(VARIABLE, "list of columns");

    private ScheduleTypes() {}

    /** Numbers that are all like 20240131 are dates, as they are in the data. */
    private static List<Cell> dated(List<Cell> times) {
        List<Cell> dates = times.stream().map(NumericDates::yearFirst).toList();
        return dates.stream().anyMatch(Cell::numeric) ? times : dates;
    }

    private static Cell time(Object yaml) {
        double day = Dates.parse(Types.TEXT.read(yaml), Dates.Order.AUTO);
        return Double.isNaN(day) ? Cell.of(Types.NUMBER.read(yaml)) : Cell.date(day);
    }
}

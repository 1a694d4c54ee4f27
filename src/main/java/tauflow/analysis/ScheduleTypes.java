package tauflow.analysis;

import java.util.List;
import java.util.Map;
import tauflow.cohort.Cell;
import tauflow.cohort.DataCut;
import tauflow.cohort.Dates;
import tauflow.cohort.Limits;
import tauflow.cohort.Template;
import tauflow.cohort.layout.NumericDates;

/** The types of the waves' nominal times, window and columns. */
final class ScheduleTypes {
    private static final int MOST_VARIABLES = 12;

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

    private static final String DAYS_AGO = "days_ago";
    private static final Type<Integer> DAYS = Types.whole(0, 36_500);

    static final Type<DataCut> CUT = new Type<>(
            "date, number, column, `today` or `{days_ago: 60}`",
            Types.anyOf(
                    Types.TEXT.schema(),
                    Json.object(
                            "type",
                            "object",
                            "properties",
                            Json.object(DAYS_AGO, DAYS.schema()),
                            "required",
                            List.of(DAYS_AGO),
                            "additionalProperties",
                            false)),
            ScheduleTypes::readCut,
            ScheduleTypes::writeCut);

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

    static final Type<List<String>> SEVERAL = VARIABLES.where(
            names -> !names.isEmpty() && names.size() <= MOST_VARIABLES,
            "needs from 1 to " + MOST_VARIABLES + " columns");

    private ScheduleTypes() {}

    /** Numbers that are all like 20240131 are dates, as they are in the data. */
    private static List<Cell> dated(List<Cell> times) {
        List<Cell> dates = times.stream().map(NumericDates::yearFirst).toList();
        return dates.stream().anyMatch(Cell::numeric) ? times : dates;
    }

    private static DataCut readCut(Object yaml) {
        if (yaml instanceof Map<?, ?> entries) {
            Object days = entries.get(DAYS_AGO);
            if (days == null || entries.size() > 1) {
                throw new InvalidValue("takes only days_ago, as in {days_ago: 60}");
            }
            return new DataCut.DaysAgo(DAYS.read(days));
        }
        String text = Types.TEXT.read(yaml);
        if (text.equalsIgnoreCase("today")) {
            return new DataCut.DaysAgo(0);
        }
        // A mistyped date is refused as a time, and not looked for as a column.
        return text.matches("[-+.]*\\d[-+./:\\deETZ ]*") || !Double.isNaN(Dates.parse(text, Dates.Order.AUTO))
                ? new DataCut.At(NumericDates.yearFirst(TIME.read(yaml)))
                : new DataCut.InColumn(text);
    }

    private static Object writeCut(DataCut cut) {
        if (cut instanceof DataCut.DaysAgo ago) {
            return ago.days() == 0 ? "today" : Json.object(DAYS_AGO, ago.days());
        }
        return cut instanceof DataCut.At at ? TIME.write(at.time()) : ((DataCut.InColumn) cut).name();
    }

    private static Cell time(Object yaml) {
        double day = Dates.parse(Types.TEXT.read(yaml), Dates.Order.AUTO);
        return Double.isNaN(day) ? Cell.of(Types.NUMBER.read(yaml)) : Cell.date(day);
    }
}

package tauflow.analysis;

import java.util.List;
import tauflow.cohort.Cell;
import tauflow.cohort.Dates;
import tauflow.cohort.Limits;

/** The types of the waves' nominal times and window. */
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

    static final Type<List<Cell>> TIMES = Types.listOf(TIME, "list of numbers, or of dates like 2024-01-31")
            .where(times -> times.stream().map(Cell::kind).distinct().count() <= 1, "must be all numbers or all dates")
            .where(times -> times.size() != 1, "needs a time for the baseline and for each wave after it")
            .where(times -> times.size() <= Limits.WAVES, "exceeds the limit of " + Limits.WAVES + " waves")
            .where(times -> Types.ascending(times.stream().map(Cell::number).toList()), "must be in ascending order");

    private ScheduleTypes() {}

    private static Cell time(Object yaml) {
        double day = Dates.parse(Types.TEXT.read(yaml), Dates.Order.AUTO);
        return Double.isNaN(day) ? Cell.of(Types.NUMBER.read(yaml)) : Cell.date(day);
    }
}

package tauflow.cohort.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Field;
import tauflow.cohort.Numbers;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** Rows that each last from a start to a stop, as survival analyses keep them, and so may span several waves. */
final class Spells {
    private final Field end;
    private final double[] waves;
    private int overlaps;
    private int peopleWithOverlaps;
    private int wavesInSeveral;
    private int reversed;
    /** If nobody's rows differ in their end, it is the end of follow-up, and each row lasts until the next. */
    private boolean endsDiffer;

    Spells(Table table, Roles roles, double[] waves) {
        end = table.require(roles.deathTime() != null ? roles.deathTime() : requireNonNull(roles.eventTime()));
        this.waves = waves;
    }

    static void check(CohortRules rules) {
        Roles roles = rules.columns();
        if (roles.time() == null || (roles.deathTime() == null && roles.eventTime() == null)) {
            throw new UsageException("waves.carry_forward needs each row's start as columns.time, and its end as"
                    + " columns.death_time or columns.event_time. Add them, or remove this setting.");
        }
        if (roles.outcomeByWave()) {
            throw new UsageException("waves.carry_forward would repeat an outcome at waves where it was not measured."
                    + " Remove it, or give an event by its time, as columns.event_time.");
        }
        if (requireNonNull(rules.waves().window()) > 0) {
            throw new UsageException("waves.carry_forward needs waves.window: 0, or a wave could take a later row.");
        }
    }

    /** A copy of one of a person's rows at each wave that falls inside it. Of several, the last to start. */
    List<Occasion> carried(List<Occasion> unordered, double origin) {
        List<Occasion> rows = unordered.stream()
                .sorted(Comparator.comparingDouble(Occasion::position))
                .toList();
        double[] ends = ends(rows, origin);
        countOverlaps(rows, ends);
        List<Occasion> copies = new ArrayList<>();
        for (double wave : waves) {
            int[] open = IntStream.range(0, rows.size())
                    .filter(i -> rows.get(i).position() == wave || (rows.get(i).position() < wave && wave < ends[i]))
                    .toArray();
            wavesInSeveral += open.length > 1 ? 1 : 0;
            Occasion row = open.length == 0 ? null : rows.get(open[open.length - 1]);
            if (row != null && row.position() < wave) {
                copies.add(new Occasion(row.row(), 0, wave, row.label() + ", carried to " + Numbers.plain(wave)));
            }
        }
        return copies;
    }

    /** What was found in all the rows that {@link #carried} has seen. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (overlaps > 0 && endsDiffer) {
            warnings.add("Spells overlap for " + Text.people(peopleWithOverlaps) + ": "
                    + Text.count(overlaps, "row starts", "rows start") + " before an earlier row ends, and "
                    + Text.count(wavesInSeveral, "person-wave falls", "person-waves fall")
                    + " in more than one row. Such a wave uses the row that started last. If the earlier one is right,"
                    + " correct the times.");
        }
        if (reversed > 0) {
            warnings.add("In " + Text.count(reversed, "row", "rows") + ", the end in column " + Text.brief(end.name())
                    + " is before the row's start, so the row is carried to no later wave. Check that the column"
                    + " holds the time of the end, and not the spell's length.");
        }
        return warnings;
    }

    /** A row with a blank end lasts until the next. */
    private double[] ends(List<Occasion> rows, double origin) {
        double[] ends = rows.stream()
                .mapToDouble(row -> TimeScale.since(origin, end.cell(row.row()).number()))
                .toArray();
        endsDiffer |= Arrays.stream(ends).filter(Double::isFinite).distinct().count() > 1;
        for (int i = 0; i < ends.length; i++) {
            if (Double.isNaN(ends[i])) {
                ends[i] = i + 1 < ends.length ? rows.get(i + 1).position() : Double.POSITIVE_INFINITY;
            }
        }
        return ends;
    }

    private void countOverlaps(List<Occasion> rows, double[] ends) {
        int before = overlaps;
        double latestEnd = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < ends.length; i++) {
            overlaps += rows.get(i).position() < latestEnd ? 1 : 0;
            reversed += ends[i] < rows.get(i).position() ? 1 : 0;
            latestEnd = Math.max(latestEnd, ends[i]);
        }
        peopleWithOverlaps += overlaps > before ? 1 : 0;
    }
}

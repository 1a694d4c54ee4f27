package tauflow.cohort.layout;

import static tauflow.cohort.WaveLabels.number;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Limits;
import tauflow.cohort.Numbers;
import tauflow.cohort.Text;
import tauflow.cohort.ValueLabels;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/** Puts the values of a long file's wave column in order: numbers, dates, names like "w3", or names that are listed. */
@Internal
public final class WaveOrder {
    private final Field field;
    private final List<String> listedNames;
    private final double[] positionOfCell;
    private final List<String> described;
    private final NavigableMap<Double, String> used = new TreeMap<>();
    private final NavigableMap<Double, String> present = new TreeMap<>();

    public WaveOrder(Field field, List<String> use) {
        this.field = field;
        List<Cell> listed = use.stream().map(Cell::parse).map(this::coded).toList();
        boolean named = listed.stream().anyMatch(cell -> Double.isNaN(number(cell)));
        listedNames = named ? listed.stream().map(Cell::key).toList() : List.of();
        positionOfCell = field.distinct().stream()
                .map(this::coded)
                .mapToDouble(this::position)
                .toArray();
        described = field.distinct().stream()
                .map(cell -> "wave " + Text.brief(cell.shown()))
                .toList();
        for (int i = 0; i < positionOfCell.length; i++) {
            if (!Double.isNaN(positionOfCell[i])) {
                present.putIfAbsent(positionOfCell[i], name(field.distinct().get(i)));
            }
        }
        if (listed.isEmpty()) {
            used.putAll(present);
        }
        for (Cell wave : listed) {
            if (!used.isEmpty() && position(wave) <= used.lastKey()) {
                throw new UsageException("waves.use: " + Text.quote(wave.shown())
                        + " is out of order; list each wave once, earliest first.");
            }
            if (!present.containsKey(position(wave))) {
                throw new DataException("waves.use lists " + Text.quote(wave.shown()) + ", but column "
                        + Text.brief(field.name()) + " never has that value. It has "
                        + Text.list(present.values().stream().map(Text::brief).toList(), "and")
                        + ": correct the list.");
            }
            used.put(position(wave), name(wave));
        }
        if (used.size() > Limits.WAVES) {
            throw new DataException("Column " + Text.brief(field.name()) + " has " + used.size()
                    + " different values, above the limit of " + Limits.WAVES
                    + " waves. If they are visit times, name it as columns.time and set waves.at and waves.window.");
        }
    }

    /** The same for every spelling of a wave, such as 3 and "w3". */
    public static String key(Cell cell) {
        double number = number(cell);
        return Double.isNaN(number) ? cell.key() : Numbers.plain(number);
    }

    /** NaN where the row's value is no wave. */
    public double position(int row) {
        return positionOfCell[field.rows()[row]];
    }

    public String described(int row) {
        return described.get(field.rows()[row]);
    }

    public double[] positions() {
        return used.keySet().stream().mapToDouble(position -> position).toArray();
    }

    /** The {@link #key} of the baseline. */
    public String firstKey() {
        return listedNames.isEmpty() ? Numbers.plain(used.firstKey()) : key(Cell.parse(listedNames.get(0)));
    }

    public List<String> names() {
        return List.copyOf(used.values());
    }

    public String remedy() {
        return "Waves are numbers or years. If they have names, list them all in order as waves.use. Delete a row that is a note or a total.";
    }

    public List<String> warnings() {
        return warnings(
                positions(),
                present.size() - used.size(),
                !field.distinct().isEmpty() && field.distinct().get(0).kind() == Cell.Kind.DATE);
    }

    public static List<String> warnings(double[] positions, int unused, boolean dates) {
        List<String> warnings = new ArrayList<>();
        if (unused > 0) {
            warnings.add("waves.use leaves out " + Text.count(unused, "wave", "waves") + " that the data hold.");
        } else if (!dates
                && IntStream.range(1, positions.length)
                                .mapToDouble(j -> TimeScale.since(positions[j - 1], positions[j]))
                                .distinct()
                                .count()
                        > 1) {
            warnings.add("The waves' numbers are not evenly spaced. Each is taken as the next wave after the one"
                    + " before: check that none is mistyped or absent from the file.");
        }
        return warnings;
    }

    private Cell coded(Cell cell) {
        return ValueLabels.coded(cell, field.labels());
    }

    private double position(Cell cell) {
        if (listedNames.isEmpty()) {
            return number(cell);
        }
        int place = listedNames.indexOf(cell.key());
        return place < 0 ? Double.NaN : place;
    }

    private static String name(Cell cell) {
        return cell.numeric() ? cell.key() : cell.shown();
    }
}

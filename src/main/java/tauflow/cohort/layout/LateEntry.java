package tauflow.cohort.layout;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Filter;
import tauflow.cohort.Numbers;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Value;

/** Finds the wave at which each person joined, and with {@code waves.from: first_visit} counts their waves from it. */
@Internal
public final class LateEntry {
    private final Table table;
    private final CohortRules rules;
    /** By id, of those who joined after the first wave. */
    private final Map<String, Integer> joined = new HashMap<>();

    private int lastInFile;

    public LateEntry(Table table, CohortRules rules) {
        this.table = table;
        this.rules = rules;
    }

    /** 0 unless waves count from each person's first. */
    public int joined(PersonRows person) {
        return rules.lateEntry() ? joined.getOrDefault(person.id(), 0) : 0;
    }

    /** The last of a person's own waves that the file reaches. The end of its last interval is one of them. */
    public int lastWave(PersonRows person) {
        return rules.lateEntry()
                ? lastInFile - joined(person) + (rules.design().intervalRows() ? 1 : 0)
                : Integer.MAX_VALUE;
    }

    /** How many people the file's first wave lacks, who were seen and passed the filters at a later one. */
    public int leftOut() {
        return rules.lateEntry() ? 0 : joined.size();
    }

    public RowLayout applyTo(RowLayout file) {
        lastInFile = file.waves() - 1;
        Predicate<Occasion> eligible = eligible(file);
        List<Predicate<Occasion>> visited = visited(file);
        for (PersonRows person : file.people()) {
            IntStream.range(0, file.waves())
                    .filter(wave -> {
                        Occasion occasion = person.atWave()[wave];
                        return occasion != null && visited.get(wave).test(occasion) && eligible.test(occasion);
                    })
                    .findFirst()
                    .stream()
                    .filter(wave -> wave > 0)
                    .forEach(wave -> joined.put(person.id(), wave));
        }
        if (!rules.lateEntry()) {
            return file;
        }
        Map<Double, Double> places = places(file);
        List<PersonRows> people =
                file.people().stream().map(person -> fromEntry(person, places)).toList();
        return new RowLayout(
                people,
                Arrays.stream(file.positions())
                        .mapToObj(position -> Numbers.plain(TimeScale.since(file.positions()[0], position)))
                        .toList(),
                IntStream.range(0, file.waves()).asDoubleStream().toArray(),
                file.columns());
    }

    private Predicate<Occasion> eligible(RowLayout file) {
        Predicate<Occasion> all = occasion -> true;
        for (Filter filter : rules.filters()) {
            ColumnReader column = reader(file, filter.column());
            Predicate<Value> passes = filter.test();
            all = all.and(occasion -> !column.at(occasion).missing() && passes.test(column.at(occasion)));
        }
        return all;
    }

    /** By wave. An exposure may be copied to rows that are no visit, so it counts only where nothing else was measured. */
    private List<Predicate<Occasion>> visited(RowLayout file) {
        Roles roles = rules.columns();
        List<ColumnReader> exposures =
                roles.exposures().stream().map(name -> reader(file, name)).toList();
        List<ColumnReader> others = roles.items().stream()
                .filter(name -> !roles.exposures().contains(name))
                .map(name -> reader(file, name))
                .toList();
        return IntStream.range(0, file.waves())
                .mapToObj(wave -> file.people().stream().anyMatch(person -> anyFilled(others, person.atWave()[wave]))
                        ? others
                        : exposures)
                .<Predicate<Occasion>>map(columns -> occasion -> anyFilled(columns, occasion))
                .toList();
    }

    private static boolean anyFilled(List<ColumnReader> columns, @Nullable Occasion occasion) {
        return columns.stream().anyMatch(column -> !column.at(occasion).missing());
    }

    private ColumnReader reader(RowLayout file, String name) {
        return new ColumnReader(table, rules.missing(), file, name);
    }

    /** Each position in the file as a number of waves. One that no wave takes keeps its place among them. */
    private static Map<Double, Double> places(RowLayout file) {
        double[] waves = file.positions();
        double[] all = file.people().stream()
                .flatMap(person -> person.occasions().stream())
                .mapToDouble(Occasion::position)
                .distinct()
                .sorted()
                .toArray();
        Map<Double, Double> places = new HashMap<>();
        for (int k = 0; k < all.length; k++) {
            int found = Arrays.binarySearch(waves, all[k]);
            int next = found < 0 ? -found - 1 : found;
            int nearest = Math.min(next, waves.length - 1);
            boolean between = found < 0 && next > 0 && next < waves.length;
            places.put(
                    all[k],
                    between
                            ? next - (waves[next] - all[k]) / (waves[next] - waves[next - 1])
                            : nearest + k - Arrays.binarySearch(all, waves[nearest]));
        }
        return places;
    }

    private PersonRows fromEntry(PersonRows person, Map<Double, Double> places) {
        int entry = joined(person);
        UnaryOperator<Occasion> moved = own ->
                new Occasion(own.row(), own.slot(), requireNonNull(places.get(own.position())) - entry, own.label());
        @Nullable Occasion[] atWave = new Occasion[person.atWave().length];
        for (int wave = entry; wave < atWave.length; wave++) {
            Occasion own = person.atWave()[wave];
            atWave[wave - entry] = own == null ? null : moved.apply(own);
        }
        List<Cell> at = rules.waves().at();
        double origin = entry < at.size() ? at.get(entry).number() - at.get(0).number() : 0;
        return new PersonRows(
                person.id(), person.occasions().stream().map(moved).toList(), atWave, origin, person.untimed());
    }
}

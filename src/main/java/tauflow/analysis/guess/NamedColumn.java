package tauflow.analysis.guess;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/**
 * The exposure or the outcome.
 *
 * @param listed where it is several columns of a wide file that no template fits, their names by wave
 * @param basis why it was guessed; empty where the user named it
 */
record NamedColumn(ColumnByWave column, List<String> listed, String basis) {
    static NamedColumn guessed(ColumnByWave column, String basis) {
        return new NamedColumn(column, List.of(), basis);
    }

    /** The user's column, template, template's stem, or columns by wave with commas between. */
    static NamedColumn given(String name, String flag, SampledTable table) {
        Optional<ColumnByWave> one = find(name, table);
        if (one.isEmpty() && name.contains(",") && table.wide()) {
            List<ColumnByWave> waves = Arrays.stream(name.split(",", -1))
                    .map(part -> find(part, table).orElseThrow(() -> absent(part, flag, table)))
                    .toList();
            List<String> names = waves.stream().map(ColumnByWave::name).toList();
            return new NamedColumn(ColumnByWave.across(names.get(names.size() - 1), waves), names, "");
        }
        return guessed(one.orElseThrow(() -> absent(name, flag, table)), "");
    }

    boolean byWave() {
        return column.byWave() || !listed.isEmpty();
    }

    boolean covers(ColumnByWave other) {
        return other.name().equals(column.name())
                || listed.contains(other.name())
                || Template.wave(column.name(), other.name()).isPresent();
    }

    void write(String key, DraftLines draft) {
        if (basis.isEmpty()) {
            draft.set(key, listed.isEmpty() ? column.name() : listed, "");
        } else {
            draft.doubt(key, column.name(), basis);
        }
    }

    private static Optional<ColumnByWave> find(String name, SampledTable table) {
        String folded = Text.fold(name);
        return all(table)
                .filter(column -> column.name().equals(name))
                .findFirst()
                .or(() -> all(table)
                        .filter(column -> Text.fold(column.name()).equals(folded))
                        .findFirst())
                .or(() -> all(table)
                        .filter(column ->
                                Text.fold(Template.readable(column.name())).equals(folded))
                        .findFirst());
    }

    private static Stream<ColumnByWave> all(SampledTable table) {
        return Stream.concat(
                table.columns().stream(),
                table.numbered().stream()
                        .flatMap(set -> Stream.concat(Stream.of(set.joined()), set.members().values().stream())));
    }

    private static UsageException absent(String name, String flag, SampledTable table) {
        String given = flag + " " + Text.quote(name);
        if (name.equals(table.id())
                || (table.when() != null && name.equals(table.when().name()))) {
            return new UsageException(given + " is the column that tells "
                    + (name.equals(table.id()) ? "people" : "a person's rows") + " apart. Name another.");
        }
        List<String> names = all(table).map(ColumnByWave::name).distinct().toList();
        return new UsageException(given + " is not a column of the data. "
                + Text.near(name, names)
                        .map(near -> "The nearest is " + Text.quote(near) + ".")
                        .orElse("They have "
                                + Text.list(names.stream().map(Text::quote).toList(), "and") + "."));
    }
}

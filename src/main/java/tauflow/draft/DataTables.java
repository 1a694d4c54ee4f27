package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.every;
import static tauflow.draft.Lists.first;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;
import static tauflow.draft.SettingLines.yaml;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.AnalysisFile;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Dates;
import tauflow.cohort.Field;
import tauflow.cohort.Table;
import tauflow.cohort.TableCounts;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.cohort.layout.NumericDates;
import tauflow.cohort.merge.TableJoin;
import tauflow.error.DataException;
import tauflow.input.Tables;

/** The files that a draft is made from, and their first rows as one table. */
@Internal
public final class DataTables {
    private static final String WAVE = "wave";

    private final List<Source> sources;
    private final List<Table> parts = new ArrayList<>();
    private final Set<String> waveInName = new LinkedHashSet<>();
    private final Set<String> keys = new HashSet<>();
    private final Set<String> disputed = new TreeSet<>();
    private final Table table;

    /** A file, with the name that the analysis file and messages give it. */
    public record Source(Path file, String name) {}

    public DataTables(List<Source> sources) {
        this(sources, map(sources, source -> Tables.preview(source.file(), source.name())));
    }

    public DataTables(List<Source> sources, List<Table> previews) {
        this.sources = sources;
        for (Table preview : previews) {
            if (preview.rows() == 0) {
                throw new DataException(Text.safe(sources.get(parts.size()).name()) + " has a header but no rows.");
            }
            parts.add(NumericDates.read(respelled(preview), field -> !Hint.ID.in(field.name()), Dates.Order.AUTO));
        }
        table = parts.size() == 1 ? parts.get(0) : joined();
    }

    /** With its columns in the letter case of the earlier tables', as an analysis reads them. */
    private Table respelled(Table next) {
        List<String> earlier =
                parts.stream().flatMap(part -> names(part).stream()).toList();
        Function<Field, Field> renamed = field -> {
            String name = first(
                    earlier,
                    one -> one.equalsIgnoreCase(field.name()) && next.field(one).isEmpty());
            return name == null ? field : new Field(name, field.distinct(), field.rows(), field.labels());
        };
        return next.with(map(next.fields(), renamed), next.warnings());
    }

    Table table() {
        return table;
    }

    void write(SettingLines lines) {
        disputed.forEach(name -> lines.leaveOut(name, Exclusion.DISPUTED));
        lines.setAny("file.wave_in_name", List.copyOf(waveInName), "these files hold a wave each");
    }

    /** A table with no column in use would be refused. With no rules yet, all are kept. */
    List<Source> usedBy(@Nullable CohortRules rules) {
        Predicate<Field> used =
                field -> rules == null || (!keys.contains(field.name()) && among(rules.columnsInUse(), field));
        return where(sources, source -> any(parts.get(sources.indexOf(source)).fields(), used));
    }

    /** Whether some columns or templates name it. */
    static boolean among(List<String> names, Field field) {
        return any(
                names,
                name -> name.equalsIgnoreCase(field.name())
                        || Template.wave(name, field.name()).isPresent());
    }

    private static List<String> names(Table table) {
        return map(table.fields(), Field::name);
    }

    /** The id is the shared column with the most values, and the wave whatever orders the rows of the longest table. */
    private Table joined() {
        Table longest = Collections.max(parts, Comparator.comparingInt(Table::rows));
        Grouping repeated = Grouping.repeated(longest);
        List<Field> ids = new ArrayList<>(Grouping.identifiers(longest));
        ids.sort(Comparator.<Field, Boolean>comparing(field -> !Hint.ID.in(field.name()))
                .thenComparing(field -> -Grouping.levels(field)));
        ids.addAll(0, repeated == null ? List.of() : repeated.ids);
        Field id = first(
                ids, field -> every(parts, part -> part.field(field.name()).isPresent()));
        if (id == null) {
            throw new DataException(
                    "The tables share no column that could say whose row it is. Give the id the same name in each.");
        }
        Field clock = repeated != null && repeated.ids.contains(id) ? LongTable.likeliest(repeated) : null;
        String when = clock != null ? clock.name() : wavesOfFiles(id.name());
        keys.addAll(when == null ? List.of(id.name()) : List.of(id.name(), when));
        // Joining needs only the keys, but rules must have a question.
        String settings = "columns: {exposure: '?', outcome: '??', id: " + yaml(id.name())
                + (when == null ? "}" : ", time: " + yaml(when) + "}\nwaves: {at: [0, 1], window: 0}");
        CohortRules rules = AnalysisFile.parse(settings, List.of()).rules();
        parts.forEach(part -> disputed.addAll(names(part)));
        disputed.removeIf(name -> keys.contains(name) || !disagree(keeping(name::equals), rules));
        Table joined = TableJoin.of(keeping(name -> !disputed.contains(name)), rules);
        return joined.with(where(joined.fields(), field -> !field.name().equals(TableCounts.COLUMN)), List.of());
    }

    private static boolean disagree(List<Table> holders, CohortRules rules) {
        try {
            if (holders.size() > 1) {
                TableJoin.of(holders, rules);
            }
            return false;
        } catch (DataException conflict) {
            return String.valueOf(conflict.getMessage()).contains("disagrees");
        }
    }

    /** The tables with only some columns beside their keys, less those that then have none. */
    private List<Table> keeping(Predicate<String> column) {
        Predicate<Field> kept = field -> keys.contains(field.name()) || column.test(field.name());
        List<Table> narrow = map(parts, part -> part.with(where(part.fields(), kept), List.of()));
        return where(narrow, part -> !keys.containsAll(names(part)));
    }

    /** Files of the same people and columns are waves, which a column or else their names tell apart. */
    private @Nullable String wavesOfFiles(String id) {
        Predicate<String> constant = name ->
                every(parts, part -> part.field(name).map(Grouping::levels).orElse(1) == 1);
        String column = first(names(parts.get(0)), constant.and(name -> Hint.WAVE.in(name) || Hint.TIME.in(name)));
        List<Map<String, Integer>> templates =
                map(sources, one -> WideTable.templates(one.name().replaceAll(".*[/\\\\]", "")));
        for (int k = 0; k < parts.size() && column == null; k++) {
            Table part = parts.get(k);
            IntPredicate sibling = other -> !parts.get(other).equals(part) && alike(part, parts.get(other), id);
            List<Map<String, Integer>> siblings = IntStream.range(0, parts.size())
                    .filter(sibling)
                    .mapToObj(templates::get)
                    .toList();
            Map.Entry<String, Integer> wave =
                    first(templates.get(k).entrySet(), own -> any(siblings, other -> other.containsKey(own.getKey())));
            if (wave != null) {
                List<Field> fields = new ArrayList<>(part.fields());
                fields.add(new Field(WAVE, List.of(Cell.of(wave.getValue())), new int[part.rows()], Map.of()));
                parts.set(k, part.with(fields, part.warnings()));
                waveInName.add(wave.getKey());
            }
        }
        return waveInName.isEmpty() ? column : WAVE;
    }

    private static boolean alike(Table one, Table other, String id) {
        Set<Cell> people = Set.copyOf(other.require(id).distinct());
        return where(names(one), names(other)::contains).size() > 1
                && any(one.require(id).distinct(), people::contains);
    }
}

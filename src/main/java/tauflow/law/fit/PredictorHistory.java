package tauflow.law.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.ModelOptions;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;

/** What a model may look at: the baseline, each variable's earlier measurements, and the wave's earlier variables. */
final class PredictorHistory {
    private static final String WAVE = "wave";
    /** The waves at which a linear model of the whole history has slopes of their own, as the history is still short. */
    private static final int EARLY_WAVES = 3;

    private final OlderHistory older;
    private final BlockLayout layout;
    private final int people;
    private final int depth;
    private final boolean additive;

    /**
     * Looks a set way back.
     *
     * @param depth how many of each variable's earlier measurements count
     * @param additive whether the models have no interactions, so that the wave's number cannot change a slope
     */
    PredictorHistory(BlockLayout layout, int people, int depth, boolean additive) {
        this.additive = additive;
        this.layout = layout;
        this.people = people;
        this.depth = depth;
        older = new OlderHistory(layout, people);
    }

    static boolean isWave(Field field) {
        return field.constant() && field.label().equals(WAVE);
    }

    /** Whether pooled models see all of the history, the older part as averages. */
    boolean whole() {
        return depth == ModelOptions.WHOLE_HISTORY;
    }

    /** H, followed by the wave's first few variables. */
    List<Field> at(int wave, int preceding) {
        Set<Integer> recent = IntStream.range(0, layout.variables(0).size())
                .boxed()
                .flatMap(variable ->
                        latest(wave - 1, variable).stream().limit(depth).map(Field::feature))
                .collect(Collectors.toSet());
        return Stream.of(
                        layout.baseline().stream(),
                        IntStream.range(0, wave)
                                .boxed()
                                .flatMap(j -> layout.variables(j).stream())
                                .filter(field -> recent.contains(field.feature())),
                        layout.variables(wave).stream().limit(preceding).filter(layout::measured))
                .flatMap(Function.identity())
                .toList();
    }

    /**
     * For one model of several waves: at each, the baseline, the wave's number, and the variables by how long ago they
     * were measured. Where it is shorter than a set depth, its first measurement is repeated.
     */
    List<List<Field>> pooled(List<Integer> waves, int preceding) {
        List<List<Field>> columns = new ArrayList<>();
        layout.baseline().forEach(field -> columns.add(Collections.nCopies(waves.size(), field)));
        columns.add(waves.stream()
                .map(j -> Field.constant(WAVE, j, new double[0], people))
                .toList());
        Set<List<Integer>> sources = new HashSet<>();
        Set<List<Boolean>> shortHistories = new LinkedHashSet<>();
        Consumer<List<Field>> add = column -> {
            // A variable that is measured once would otherwise stand there at every lag.
            if (!column.stream().allMatch(Field::constant)
                    && sources.add(column.stream().map(Field::feature).toList())) {
                columns.add(column);
            }
        };
        for (int lag = 0; lag <= (whole() ? 1 : depth); lag++) {
            for (int variable = 0;
                    variable < (lag == 0 ? preceding : layout.variables(0).size());
                    variable++) {
                List<Field> column = lagged(waves, variable, lag);
                add.accept(column);
                if (additive && lag > 1) {
                    List<Field> repeated = whereRepeated(column, lagged(waves, variable, lag - 1));
                    add.accept(repeated);
                    shortHistories.add(
                            repeated.stream().map(field -> !field.constant()).toList());
                }
            }
        }
        if (whole()) {
            int recent = columns.size();
            IntStream.range(0, layout.variables(0).size())
                    .forEach(variable -> columns.addAll(older.of(waves, variable)));
            if (additive) {
                List.copyOf(columns.subList(layout.baseline().size(), recent))
                        .forEach(column -> addEarlySlopes(column, columns));
            }
        }
        shortHistories.stream()
                .filter(byWave -> byWave.contains(true) && byWave.contains(false))
                .forEach(byWave -> columns.add(byWave.stream()
                        .map(isShort -> Field.constant("short history", isShort ? 1 : 0, new double[0], people))
                        .toList()));
        return IntStream.range(0, waves.size())
                .mapToObj(k -> columns.stream().map(column -> column.get(k)).toList())
                .toList();
    }

    /** A copy of the column for each early wave, which is constant at the others. That of the wave's number is its intercept. */
    private void addEarlySlopes(List<Field> column, List<List<Field>> columns) {
        for (int early = 0; early < Math.min(EARLY_WAVES, column.size() - 1); early++) {
            Field field = column.get(early);
            String label = field.label() + ", at pooled wave " + (early + 1);
            List<Field> copy = new ArrayList<>(Collections.nCopies(
                    column.size(),
                    isWave(field) ? Field.constant(label, 0, new double[0], people) : constant(label, field)));
            copy.set(early, field.labelled(label));
            columns.add(copy);
        }
    }

    private List<Field> lagged(List<Integer> waves, int variable, int lag) {
        List<Field> all = latest(layout.lastWave(), variable);
        Field typical = all.isEmpty() ? layout.variables(0).get(variable) : all.get(0);
        String label = typical.column().name()
                + (lag == 0 ? "" : lag == 1 ? ", last measured" : ", " + lag + " measurements back");
        return waves.stream()
                .map(wave -> latest(lag == 0 ? wave : wave - 1, variable))
                .map(known -> known.isEmpty()
                        ? constant(label, typical)
                        : known.get(Math.min(known.size() - 1, Math.max(0, lag - 1)))
                                .labelled(label))
                .toList();
    }

    /** A term for the waves at which a measurement stands in for an earlier one, which would otherwise count it twice. */
    private List<Field> whereRepeated(List<Field> column, List<Field> nearer) {
        String label = column.get(0).label() + ", where the first stands in";
        return IntStream.range(0, column.size())
                .mapToObj(k -> column.get(k).feature() == nearer.get(k).feature()
                        ? column.get(k).labelled(label)
                        : constant(label, column.get(0)))
                .toList();
    }

    private Field constant(String label, Field like) {
        double value = like.constant() ? like.column().values()[0] : like.discrete() ? like.levels()[0] : like.origin();
        return Field.constant(label, value, like.levels(), people);
    }

    private List<Field> latest(int wave, int variable) {
        return layout.latest(wave, j -> layout.variables(j).get(variable));
    }
}

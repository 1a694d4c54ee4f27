package tauflow.law.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;

/** What a model may look at: the baseline, each variable's last few measurements, and the wave's earlier variables. */
final class History {
    private final BlockLayout layout;
    private final int people;
    private final int depth;

    /** @param depth how many of each variable's earlier measurements count */
    History(BlockLayout layout, int people, int depth) {
        this.layout = layout;
        this.people = people;
        this.depth = depth;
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
     * were measured. Where the history is too short, its first measurement is repeated.
     */
    List<List<Field>> pooled(List<Integer> waves, int preceding) {
        List<List<Field>> columns = new ArrayList<>();
        layout.baseline().forEach(field -> columns.add(Collections.nCopies(waves.size(), field)));
        columns.add(waves.stream()
                .map(j -> Field.constant("wave", j, new double[0], people))
                .toList());
        Set<List<Integer>> sources = new HashSet<>();
        for (int lag = 0; lag <= depth; lag++) {
            for (int variable = 0;
                    variable < (lag == 0 ? preceding : layout.variables(0).size());
                    variable++) {
                List<Field> column = lagged(waves, variable, lag);
                // A variable that is measured once would otherwise stand there at every lag.
                if (!column.stream().allMatch(Field::constant)
                        && sources.add(column.stream().map(Field::feature).toList())) {
                    columns.add(column);
                }
            }
        }
        return IntStream.range(0, waves.size())
                .mapToObj(k -> columns.stream().map(column -> column.get(k)).toList())
                .toList();
    }

    private List<Field> lagged(List<Integer> waves, int variable, int lag) {
        List<Field> all = latest(layout.lastWave(), variable);
        Field typical = all.isEmpty() ? layout.variables(0).get(variable) : all.get(0);
        String label = typical.column().name()
                + (lag == 0 ? "" : lag == 1 ? ", last measured" : ", " + lag + " measurements back");
        return waves.stream()
                .map(wave -> latest(lag == 0 ? wave : wave - 1, variable))
                .map(known -> known.isEmpty()
                        ? Field.constant(
                                label,
                                typical.discrete() ? typical.levels()[0] : typical.origin(),
                                typical.levels(),
                                people)
                        : known.get(Math.min(known.size() - 1, Math.max(0, lag - 1)))
                                .labelled(label))
                .toList();
    }

    private List<Field> latest(int wave, int variable) {
        return layout.latest(wave, j -> layout.variables(j).get(variable));
    }
}

package tauflow.law.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Cohort;
import tauflow.model.Surface;

/** The cohort in blocks, so that a model or a regime sees real people exactly as it sees pseudo-people. */
@Internal
public final class ObservedPeople {
    private final List<float[][]> blocks = new ArrayList<>();
    /** Those followed longest come first, so the people seen at a wave are a prefix. */
    private final int[] people;

    private final int[] seen;

    /**
     * @param derived fields that some models use beside the history
     * @param complete by wave, who has no imputed value so far. The others have no one history to show.
     */
    public ObservedPeople(Cohort cohort, BlockLayout layout, List<Field> derived, IntFunction<IntPredicate> complete) {
        int lastWave = layout.lastWave();
        IntFunction<IntPredicate> shown = j -> complete.apply(j).and(cohort.wave(j)::seen);
        seen = IntStream.rangeClosed(0, lastWave)
                .map(j -> cohort.where(shown.apply(j)).length)
                .toArray();
        people = IntStream.iterate(lastWave, j -> j >= 0, j -> j - 1)
                .flatMap(j -> Arrays.stream(cohort.where(
                        j == lastWave
                                ? shown.apply(j)
                                : shown.apply(j).and(shown.apply(j + 1).negate()))))
                .toArray();
        for (int from = 0; from < people.length; from += Surface.BLOCK) {
            blocks.add(layout.newBlock());
        }
        Stream.concat(layout.baseline().stream(), derived.stream()).forEach(field -> fill(field, 0));
        for (int j = 0; j <= lastWave; j++) {
            for (Field field : layout.variables(j)) {
                fill(field, j);
            }
        }
    }

    private void fill(Field field, int wave) {
        for (int place = 0; place < seen[wave]; place++) {
            double value = field.column().values()[people[place]];
            if (!Double.isNaN(value)) {
                field.set(blocks.get(place / Surface.BLOCK), place % Surface.BLOCK, value);
            }
        }
    }

    /** Visits each block of the people seen at a wave, with their indices in the cohort. */
    public void forEachBlock(int wave, BiConsumer<float[][], int[]> visitor) {
        for (int from = 0; from < seen[wave]; from += Surface.BLOCK) {
            visitor.accept(
                    blocks.get(from / Surface.BLOCK),
                    Arrays.copyOfRange(people, from, Math.min(seen[wave], from + Surface.BLOCK)));
        }
    }
}

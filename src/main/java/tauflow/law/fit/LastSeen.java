package tauflow.law.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.law.Chance;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;

/** What is known at one wave of people who dropped out earlier: their items when last seen, and the waves since. */
final class LastSeen {
    private final BlockLayout layout;
    private final int wave;
    private final List<List<Field>> sources;
    private final List<Field> items = new ArrayList<>();
    private final Field wavesSince;

    LastSeen(Cohort cohort, BlockLayout layout, int wave) {
        this.layout = layout;
        this.wave = wave;
        sources = IntStream.range(0, wave - 1)
                .mapToObj(last -> IntStream.range(0, layout.variables(0).size())
                        .filter(k -> layout.measured(layout.variables(0).get(k)))
                        .mapToObj(k -> layout.latest(
                                        last, j -> layout.variables(j).get(k))
                                .get(0))
                        .toList())
                .toList();
        int[] last = new int[cohort.people()];
        Arrays.setAll(last, p -> (int)
                IntStream.range(1, wave - 1).filter(j -> cohort.wave(j).seen(p)).count());
        for (int k = 0; k < sources.get(0).size(); k++) {
            int item = k;
            Column first = sources.get(0).get(item).column();
            double[] values = IntStream.range(0, last.length)
                    .mapToDouble(p -> sources.get(last[p]).get(item).column().values()[p])
                    .toArray();
            boolean discrete =
                    sources.stream().allMatch(fields -> fields.get(item).discrete());
            double[] levels = discrete
                    ? Arrays.stream(values).map(value -> value + 0.0).distinct().toArray()
                    : new double[0];
            items.add(
                    layout.add(first.name() + ", last seen", new Column(first.name(), values, first.labels()), levels));
        }
        double[] since = Arrays.stream(last).mapToDouble(j -> wave - j).toArray();
        wavesSince = layout.add("waves since last seen", Column.numeric("waves since", since), new double[0]);
    }

    List<Field> predictors() {
        return Stream.of(layout.baseline(), items, List.of(wavesSince))
                .flatMap(List::stream)
                .toList();
    }

    /** Survival by one model for pseudo-people who were present at the wave before, and by another for the rest. */
    Chance survival(Chance ifPresent, Chance ifDroppedOut) {
        float[] dropouts = Scratch.column();
        return (features, out) -> {
            float[] last = features[layout.lastSeen()];
            for (int i = 0; i < out.length; i++) {
                if (last[i] < wave - 1) {
                    recall(features, i, (int) last[i]);
                }
            }
            ifPresent.evaluate(features, out);
            ifDroppedOut.evaluate(features, dropouts);
            for (int i = 0; i < out.length; i++) {
                out[i] = last[i] < wave - 1 ? dropouts[i] : out[i];
            }
        };
    }

    private void recall(float[][] features, int person, int last) {
        for (int item = 0; item < items.size(); item++) {
            items.get(item).set(features, person, sources.get(last).get(item).get(features, person));
        }
        wavesSince.set(features, person, wave - last);
    }
}

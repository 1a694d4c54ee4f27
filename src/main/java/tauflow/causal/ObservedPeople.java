package tauflow.causal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import tauflow.cohort.Cohort;
import tauflow.model.Surface;

/** The cohort in blocks, so that a drawn model sees real people exactly as it sees pseudo-people. */
final class ObservedPeople {
    private final Layout layout;
    /** Those followed longest come first, so the people seen at a wave are a prefix. */
    private final List<float[][]> blocks = new ArrayList<>();

    private final int[] seen;

    ObservedPeople(Cohort cohort, Layout layout, Modifiers modifiers, int lastWave) {
        this.layout = layout;
        seen = IntStream.rangeClosed(0, lastWave)
                .map(j -> cohort.where(cohort.wave(j)::seen).length)
                .toArray();
        int placed = 0;
        for (int last = lastWave; last >= 1; last--) {
            int j = last;
            List<Field> fields = modifiers.appendTo(layout.history(0, last));
            for (int person : cohort.where(p -> cohort.wave(j).seen(p)
                    && (j == lastWave || !cohort.wave(j + 1).seen(p)))) {
                if (placed % Surface.BLOCK == 0) {
                    blocks.add(layout.newBlock());
                }
                for (Field field : fields) {
                    field.set(
                            blocks.get(placed / Surface.BLOCK),
                            placed % Surface.BLOCK,
                            field.column().values()[person]);
                }
                placed++;
            }
        }
    }

    /** π_Z of each person at risk at a wave. */
    void propensities(int wave, Law law, PropensityVisitor visitor) {
        float[] propensity = Scratch.column();
        for (int from = 0; from < seen[wave]; from += Surface.BLOCK) {
            float[][] block = blocks.get(from / Surface.BLOCK);
            law.exposure(wave).evaluate(block, propensity);
            float[] before = block[layout.wave(wave - 1).exposure().feature()];
            float[] now = block[layout.wave(wave).exposure().feature()];
            for (int i = 0; i < Math.min(Surface.BLOCK, seen[wave] - from); i++) {
                if (before[i] == 0) {
                    visitor.visit(now[i] == 1, propensity[i]);
                }
            }
        }
    }

    /** The outcome's residual, in units of σ, of each person seen at a wave. */
    void residuals(int wave, Law natural, DoubleConsumer visitor) {
        float[] mean = Scratch.column();
        for (int from = 0; from < seen[wave]; from += Surface.BLOCK) {
            float[][] block = blocks.get(from / Surface.BLOCK);
            Law.Mean outcome = natural.outcome(wave);
            outcome.surface().evaluate(block, mean);
            float[] y = block[layout.wave(wave).outcome().feature()];
            for (int i = 0; i < Math.min(Surface.BLOCK, seen[wave] - from); i++) {
                visitor.accept((y[i] - mean[i]) / outcome.sigma());
            }
        }
    }

    @FunctionalInterface
    interface PropensityVisitor {
        void visit(boolean exposed, float propensity);
    }
}

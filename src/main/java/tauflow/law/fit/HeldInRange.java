package tauflow.law.fit;

import java.util.DoubleSummaryStatistics;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.model.Surface;

/** Shows a surface one number held within a range, so that no slope is carried to values that its rows lack. */
final class HeldInRange implements Surface {
    private final Surface surface;
    private final int feature;
    private final float lowest;
    private final float highest;
    private final float[] held = Scratch.column();
    private float[][] block = {};
    /** That block's columns, with the held one among them. Threads share the blocks of real people. */
    private float[][] shown = block;

    HeldInRange(Surface surface, Field field, DoubleSummaryStatistics range) {
        this.surface = surface;
        feature = field.feature();
        lowest = field.encode(range.getMin(), 0);
        highest = field.encode(range.getMax(), 0);
    }

    @Override
    public void evaluate(float[][] features, float[] out) {
        if (features != block) {
            block = features;
            shown = features.clone();
            shown[feature] = held;
        }
        for (int i = 0; i < held.length; i++) {
            held[i] = Math.max(lowest, Math.min(highest, features[feature][i]));
        }
        surface.evaluate(shown, out);
    }
}

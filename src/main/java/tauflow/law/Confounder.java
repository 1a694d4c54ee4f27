package tauflow.law;

import java.util.Arrays;
import java.util.List;
import tauflow.api.Internal;
import tauflow.kernel.BlockKernels;
import tauflow.law.block.Columns;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.random.Key;
import tauflow.random.Pool;

/** Draws one time-varying confounder for a block of people. */
@Internal
public interface Confounder {
    void draw(float[][] features, Key key, Scratch scratch);

    record Continuous(Field field, Law.Mean mean) implements Confounder {
        @Override
        public void draw(float[][] features, Key key, Scratch scratch) {
            mean.surface().evaluate(features, scratch.first());
            mean.addNoise(scratch.first(), key, scratch.second(), features[field.feature()]);
        }
    }

    /**
     * A category, as a sequence of binary choices.
     *
     * @param beyond for each level but the last, the chance of a later level among those at this one or later
     */
    record Categorical(Field field, List<Chance> beyond) implements Confounder {
        @Override
        public void draw(float[][] features, Key key, Scratch scratch) {
            Arrays.fill(features[field.feature()], 1);
            for (int level = 0; level < beyond.size(); level++) {
                float[] here = features[field.feature() + level];
                float[] later = features[field.feature() + level + 1];
                beyond.get(level).evaluate(features, scratch.first());
                Pool.UNIFORM.fill(key.and(level), scratch.second());
                BlockKernels.BEST.exceeds(scratch.first(), scratch.second(), later);
                if (level > 0) {
                    Columns.multiply(here, later, later);
                }
                Columns.subtract(here, later, here);
            }
        }
    }
}

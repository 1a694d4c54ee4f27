package tauflow.law;

import tauflow.api.Internal;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.random.Key;
import tauflow.random.Pool;

/** The part of a number's law in which it stays exactly as it was last measured, as a dose mostly does. */
@Internal
public record Unchanged(Field previous, Chance chance) {
    /** For a confounder, whose law is otherwise the one given. */
    public Confounder or(Field field, Confounder otherwise) {
        return (features, key, scratch) -> {
            otherwise.draw(features, key, scratch);
            restore(features, key, scratch, (float) (previous.origin() - field.origin()), features[field.feature()]);
        };
    }

    /** Likewise for an amount of exposure. */
    public ExposureLaw or(ExposureLaw otherwise) {
        return new ExposureLaw() {
            @Override
            public void draw(float[][] features, float[] taken, Key key, float[] out) {
                otherwise.draw(features, taken, key, out);
                restore(features, key, new Scratch(), 0, out);
            }

            @Override
            public void plausibility(float[][] features, float[] given, float[] out) {
                float[] stays = Scratch.column();
                otherwise.plausibility(features, given, out);
                chance.evaluate(features, stays);
                for (int i = 0; i < out.length; i++) {
                    out[i] = given[i] == features[previous.feature()][i] ? stays[i] : (1 - stays[i]) * out[i];
                }
            }
        };
    }

    private void restore(float[][] features, Key key, Scratch scratch, float shift, float[] out) {
        chance.evaluate(features, scratch.first());
        Pool.UNIFORM.fill(key.and("unchanged"), scratch.second());
        float[] before = features[previous.feature()];
        for (int i = 0; i < out.length; i++) {
            out[i] = scratch.first()[i] > scratch.second()[i] ? before[i] + shift : out[i];
        }
    }
}

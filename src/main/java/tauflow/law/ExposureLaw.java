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

/** The exposure that people take when left alone: 0 or 1, the index of a category's level, or an amount. */
@Internal
public interface ExposureLaw {
    /** π_Z, of a 0/1 exposure. Another kind writes nothing. */
    default void chance(float[][] features, float[] out) {}

    /** The uniform numbers that {@link #draw} holds the chance of a 0/1 exposure against. */
    default void uniform(float[][] features, Key key, float[] out) {
        Pool.UNIFORM.fill(key, out);
    }

    /**
     * Draws each person's exposure.
     *
     * @param chance what {@link #chance} wrote
     */
    void draw(float[][] features, float[] chance, Key key, float[] out);

    /** The chance of taking the given exposure; for an amount, of one at least as far from the usual. */
    void plausibility(float[][] features, float[] given, float[] out);

    /** An exposure that is already in the block. It has probability 1, so any regime that allows it assigns it. */
    record Held(Field field) implements ExposureLaw {
        @Override
        public void chance(float[][] features, float[] out) {
            for (int i = 0; i < out.length; i++) {
                out[i] = (float) field.get(features, i);
            }
        }

        @Override
        public void uniform(float[][] features, Key key, float[] out) {
            for (int i = 0; i < out.length; i++) {
                out[i] = field.get(features, i) == 1 ? 0 : Math.nextDown(1f);
            }
        }

        @Override
        public void draw(float[][] features, float[] chance, Key key, float[] out) {
            Columns.copy(chance, out);
        }

        @Override
        public void plausibility(float[][] features, float[] given, float[] out) {
            Arrays.fill(out, 1);
        }
    }

    record Binary(Chance taken) implements ExposureLaw {
        @Override
        public void chance(float[][] features, float[] out) {
            taken.evaluate(features, out);
        }

        @Override
        public void draw(float[][] features, float[] chance, Key key, float[] out) {
            Pool.UNIFORM.fill(key, out);
            BlockKernels.BEST.exceeds(chance, out, out);
        }

        @Override
        public void plausibility(float[][] features, float[] given, float[] out) {
            taken.evaluate(features, out);
            for (int i = 0; i < out.length; i++) {
                out[i] = given[i] == 1 ? out[i] : 1 - out[i];
            }
        }
    }

    /**
     * A category, as a sequence of binary choices.
     *
     * @param beyond for each level but the last, the chance of a later level among those at this one or later
     */
    record Categorical(double[] levels, List<Chance> beyond) implements ExposureLaw {
        @Override
        public void draw(float[][] features, float[] chance, Key key, float[] out) {
            Scratch scratch = new Scratch();
            Arrays.fill(out, (float) levels[0]);
            for (int k = 0; k < beyond.size(); k++) {
                beyond.get(k).evaluate(features, scratch.first());
                Pool.UNIFORM.fill(key.and(k), scratch.second());
                for (int i = 0; i < out.length; i++) {
                    out[i] = out[i] == levels[k] && scratch.first()[i] > scratch.second()[i]
                            ? (float) levels[k + 1]
                            : out[i];
                }
            }
        }

        @Override
        public void plausibility(float[][] features, float[] given, float[] out) {
            float[] later = Scratch.column();
            boolean[] reached = new boolean[out.length];
            Arrays.fill(out, 1);
            for (int k = 0; k < beyond.size(); k++) {
                beyond.get(k).evaluate(features, later);
                for (int i = 0; i < out.length; i++) {
                    out[i] *= reached[i] ? 1 : given[i] == levels[k] ? 1 - later[i] : later[i];
                    reached[i] |= given[i] == levels[k];
                }
            }
        }
    }

    /**
     * An amount, in parts: at each heap in turn, and otherwise normal on a scale, within the range of the other observed amounts.
     *
     * @param heaps each with its chance among those who are in no earlier heap
     */
    record Amount(List<Heap> heaps, Law.Mean between, NumberScale scale, float least, float most)
            implements ExposureLaw {
        @Override
        public void draw(float[][] features, float[] chance, Key key, float[] out) {
            Scratch scratch = new Scratch();
            between.surface().evaluate(features, scratch.first());
            between.addNoise(scratch.first(), key, scratch.second(), out);
            for (int i = 0; i < out.length; i++) {
                out[i] = Math.max(least, Math.min(most, (float) scale.back(out[i])));
            }
            for (int k = heaps.size() - 1; k >= 0; k--) {
                heaps.get(k).chance().evaluate(features, scratch.first());
                Pool.UNIFORM.fill(key.and(k), scratch.second());
                float amount = heaps.get(k).amount();
                for (int i = 0; i < out.length; i++) {
                    out[i] = scratch.first()[i] > scratch.second()[i] ? amount : out[i];
                }
            }
        }

        @Override
        public void plausibility(float[][] features, float[] given, float[] out) {
            between.surface().evaluate(features, out);
            for (int i = 0; i < out.length; i++) {
                out[i] = (float) (-Math.abs(scale.of(given[i]) - out[i]) / (between.sigma() + Float.MIN_NORMAL));
            }
            BlockKernels.BEST.normalCdf(out, out);
            for (int i = 0; i < out.length; i++) {
                out[i] *= 2;
            }
            float[] heaped = Scratch.column();
            for (int k = heaps.size() - 1; k >= 0; k--) {
                heaps.get(k).chance().evaluate(features, heaped);
                for (int i = 0; i < out.length; i++) {
                    out[i] = given[i] == heaps.get(k).amount() ? heaped[i] : (1 - heaped[i]) * out[i];
                }
            }
        }

        public record Heap(float amount, Chance chance) {}
    }

    /**
     * An exposure that some people never change, such as one that lasts once begun.
     *
     * @param kept the values of {@code previous} that people keep
     * @param otherwise the law of everyone else
     */
    record Keeping(Field previous, double[] kept, ExposureLaw otherwise) implements ExposureLaw {
        @Override
        public void chance(float[][] features, float[] out) {
            otherwise.chance(features, out);
            keep(features, out);
        }

        @Override
        public void draw(float[][] features, float[] chance, Key key, float[] out) {
            otherwise.draw(features, chance, key, out);
            keep(features, out);
        }

        @Override
        public void plausibility(float[][] features, float[] given, float[] out) {
            otherwise.plausibility(features, given, out);
            float[] certain = Scratch.column();
            Arrays.fill(certain, Float.NaN);
            keep(features, certain);
            for (int i = 0; i < out.length; i++) {
                out[i] = Float.isNaN(certain[i]) ? out[i] : certain[i] == given[i] ? 1 : 0;
            }
        }

        private void keep(float[][] features, float[] out) {
            for (double value : kept) {
                float[] held = features[previous.discrete() ? previous.featureOf(value) : previous.feature()];
                float mark = previous.discrete() ? 1 : (float) value;
                if (held[0] != mark && BlockKernels.constant(held)) {
                    continue;
                }
                for (int i = 0; i < out.length; i++) {
                    out[i] = held[i] == mark ? (float) value : out[i];
                }
            }
        }
    }
}

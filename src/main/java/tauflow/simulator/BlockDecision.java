package tauflow.simulator;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Filter;
import tauflow.law.ExposureLaw;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.random.Key;
import tauflow.random.Pool;
import tauflow.regime.Decision;
import tauflow.regime.Regime;

/** One block's decision on an exposure at a wave. Nothing is worked out until a regime, or an estimand, asks for it. */
@Internal
public final class BlockDecision implements Decision {
    /** The latest exposure that was given. */
    public final float[] given = Scratch.column();
    /** q: the chance with which the regime gave a 0/1 exposure. */
    public final float[] givenChance = Scratch.column();

    private final float[][] features;
    private final IntFunction<ExposureLaw> law;
    private final Vocabulary vocabulary;
    private final BlockLayout layout;
    private final int from;
    private final float[] natural = Scratch.column();
    private final float[] chance = Scratch.column();
    private final float[] uniform = Scratch.column();
    private final float[] met = Scratch.column();
    private int wave;
    private Key key = Key.of(0);
    private boolean chanceKnown;
    private boolean naturalKnown;

    /** @param law by wave, that of the natural exposure */
    public BlockDecision(
            float[][] features, IntFunction<ExposureLaw> law, Vocabulary vocabulary, BlockLayout layout, int from) {
        this.features = features;
        this.law = law;
        this.vocabulary = vocabulary;
        this.layout = layout;
        this.from = from;
    }

    /** Turns to a wave, and sets its exposure by a rule. */
    public void decide(Regime rule, int next, Key stream) {
        wave = next;
        key = stream;
        chanceKnown = false;
        naturalKnown = false;
        rule.decide(this, given, givenChance);
    }

    @Override
    public int step() {
        return wave - from;
    }

    @Override
    public float[] natural() {
        if (!naturalKnown) {
            law.apply(wave).draw(features, chance(), key, natural);
            naturalKnown = true;
        }
        return natural;
    }

    @Override
    public float[] chance() {
        if (!chanceKnown) {
            law.apply(wave).chance(features, chance);
            chanceKnown = true;
        }
        return chance;
    }

    /** The chance that each would have taken the exposure that was given, or an amount as unusual. */
    public void plausibility(float[] out) {
        law.apply(wave).plausibility(features, given, out);
    }

    @Override
    public float[] uniform() {
        Pool.UNIFORM.fill(key, uniform);
        return uniform;
    }

    @Override
    public float[] meets(List<Filter> conditions, int step) {
        Arrays.fill(met, 1);
        for (Filter condition : conditions) {
            Optional<Field> field = layout.knownBeforeExposure(from + step, condition.column());
            if (field.isEmpty()) {
                Arrays.fill(met, 0);
            } else if (field.get().discrete()) {
                excludeLevels(condition, field.get());
            } else {
                excludeNumbers(condition, field.get());
            }
        }
        return met;
    }

    private void excludeLevels(Filter condition, Field field) {
        for (double level : field.levels()) {
            float[] held = features[field.featureOf(level)];
            for (int i = vocabulary.matches(condition, field.column(), level) ? met.length : 0; i < met.length; i++) {
                met[i] *= 1 - held[i];
            }
        }
    }

    /** Bounds are rounded as the block's values were, so that one which equals a value includes it. */
    private void excludeNumbers(Filter condition, Field field) {
        float[] values = features[field.feature()];
        float min = condition.min() == null ? Float.NEGATIVE_INFINITY : field.encode(condition.min(), 0);
        float max = condition.max() == null ? Float.POSITIVE_INFINITY : field.encode(condition.max(), 0);
        float[] in = encode(condition.in(), field);
        float[] not = encode(condition.not(), field);
        for (int i = 0; i < met.length; i++) {
            boolean holds = values[i] >= min
                    && values[i] <= max
                    && (in.length == 0 || among(values[i], in))
                    && !among(values[i], not);
            met[i] = holds ? met[i] : 0;
        }
    }

    private static float[] encode(List<String> codes, Field field) {
        float[] encoded = new float[codes.size()];
        IntStream.range(0, encoded.length).forEach(k -> encoded[k] = field.encode(Vocabulary.number(codes.get(k)), 0));
        return encoded;
    }

    private static boolean among(float value, float[] values) {
        for (float other : values) {
            if (value == other) {
                return true;
            }
        }
        return false;
    }

    @Override
    public float value(String written) {
        return (float) vocabulary.value(written);
    }
}

package tauflow.simulator;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Filter;
import tauflow.law.ExposureLaw;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.law.block.Variable;
import tauflow.random.Key;
import tauflow.regime.Decision;
import tauflow.regime.Regime;

/** One block's decision on an exposure at a wave. Nothing is worked out until a regime, or an estimand, asks for it. */
@Internal
public final class BlockDecision implements Decision {
    /** A simulated amount that stands for a recorded one can be off by this share, from the scale of its model. */
    private static final float ROUNDING = 1e-5f;

    /** The latest exposure that was given. */
    public final float[] given = Scratch.column();
    /** q: the chance with which the regime gave a 0/1 exposure. */
    public final float[] givenChance = Scratch.column();

    private final float[][] features;
    private final IntFunction<ExposureLaw> law;
    private final Vocabulary vocabulary;
    private final BlockLayout layout;
    private final Variable variable;
    private final int from;
    /** By step, the natural values that a condition has tested. */
    private final Map<Integer, float[][]> naturals = new HashMap<>();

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
            float[][] features,
            IntFunction<ExposureLaw> law,
            Vocabulary vocabulary,
            BlockLayout layout,
            Variable variable,
            int from) {
        this.variable = variable;
        this.features = features;
        this.law = law;
        this.vocabulary = vocabulary;
        this.layout = layout;
        this.from = from;
    }

    /** Moves to a wave, and sets its exposure by a rule. */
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
        law.apply(wave).uniform(features, key, uniform);
        return uniform;
    }

    @Override
    public float[] meets(List<Filter> conditions, int step) {
        Arrays.fill(met, 1);
        for (Filter condition : conditions) {
            Optional<Field> field = layout.knownBefore(variable, from + step, condition.column());
            if (field.isPresent()) {
                exclude(condition, field.get(), features, 0);
            } else if (condition.column().equals(NATURAL)
                    && !layout.has(NATURAL)
                    && layout.measured(variable.at(from + step))) {
                excludeByNatural(condition, step);
            } else {
                Arrays.fill(met, 0);
            }
        }
        return met;
    }

    /** Real people are evaluated one wave at a time, and their earlier natural values are their observed ones. */
    private void excludeByNatural(Filter condition, int step) {
        Field recorded = variable.at(from + step);
        Field own = new Field(recorded.label(), recorded.column(), recorded.levels(), 0, 0);
        if (step == step() || !naturals.containsKey(step)) {
            own.setAll(
                    naturals.computeIfAbsent(step, absent -> new float[own.width()][met.length]),
                    step == step() ? natural() : earlier(step));
        }
        exclude(condition, own, requireNonNull(naturals.get(step)), ROUNDING);
    }

    @Override
    public float[] earlier(int step) {
        Field field = variable.at(from + step);
        float[] values = Scratch.column();
        for (int i = 0; i < values.length; i++) {
            values[i] = layout.measured(field) ? (float) field.get(features, i) : Float.NaN;
        }
        return values;
    }

    private void exclude(Filter condition, Field field, float[][] block, float slack) {
        if (field.discrete()) {
            excludeLevels(condition, field, block);
        } else {
            excludeNumbers(condition, field, block[field.feature()], slack);
        }
    }

    private void excludeLevels(Filter condition, Field field, float[][] block) {
        for (double level : field.levels()) {
            float[] held = block[field.featureOf(level)];
            for (int i = vocabulary.matches(condition, field.column(), level) ? met.length : 0; i < met.length; i++) {
                met[i] *= 1 - held[i];
            }
        }
    }

    /** Bounds are rounded as the block's values were, so that one which equals a value includes it. */
    private void excludeNumbers(Filter condition, Field field, float[] values, float slack) {
        float min = condition.min() == null
                ? Float.NEGATIVE_INFINITY
                : field.encode(condition.min() - slack * Math.abs(condition.min()), 0);
        float max = condition.max() == null
                ? Float.POSITIVE_INFINITY
                : field.encode(condition.max() + slack * Math.abs(condition.max()), 0);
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

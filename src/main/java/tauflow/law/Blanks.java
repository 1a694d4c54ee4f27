package tauflow.law;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Cohort;
import tauflow.error.DataException;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Step;
import tauflow.law.block.Values;
import tauflow.law.block.Variable;
import tauflow.random.Key;

/**
 * The values that a cohort lacks, and that something known of the same person later depends on. Each is an unknown of
 * the posterior. A blank that nothing follows integrates out exactly, so it is only left out of its own model.
 */
@Internal
public final class Blanks {
    /**
     * One variable's blanks at one wave.
     *
     * @param step null for a baseline column
     * @param people in ascending order
     */
    public record Cells(Field field, int wave, @Nullable Step step, int[] people) {}

    private final List<Cells> variables = new ArrayList<>();
    private final Map<Integer, BitSet> byFeature = new HashMap<>();
    private final Map<Integer, double[]> start = new HashMap<>();
    private final int[] firstIncompleteWave;
    private final RiskSets riskSets;

    public Blanks(Cohort cohort, BlockLayout layout) {
        this(cohort, layout, new RiskSets(cohort));
    }

    public Blanks(Cohort cohort, BlockLayout layout, RiskSets riskSets) {
        this.riskSets = riskSets;
        firstIncompleteWave = new int[cohort.people()];
        Arrays.fill(firstIncompleteWave, Integer.MAX_VALUE);
        // Backwards in time, so that it holds those who are a row of some later model.
        BitSet needed = new BitSet();
        for (int wave = layout.lastWave(); wave >= 0; wave--) {
            List<Step> steps = layout.steps(wave);
            for (int s = steps.size() - 1; s >= 0; s--) {
                Step step = steps.get(s);
                IntPredicate atRisk = riskSets.at(wave, step);
                List<Field> fields = layout.at(wave, step);
                if (step == Step.SURVIVAL || step == Step.RESPONSE) {
                    Arrays.stream(cohort.where(atRisk)).forEach(needed::set);
                }
                for (int k = fields.size() - 1; k >= 0; k--) {
                    Field field = fields.get(k);
                    if (layout.measured(field) && !(step == Step.OUTCOME && layout.event())) {
                        add(field, wave, step, needed);
                    }
                    if (layout.measured(field)) {
                        Arrays.stream(cohort.where(
                                        step == Step.OUTCOME && layout.event() ? atRisk : atRisk.and(known(field))))
                                .forEach(needed::set);
                    }
                }
                // Everyone's wave 0 is a row that pseudo-people start from.
                needed.set(0, wave == 1 && s == 0 ? cohort.people() : 0);
            }
        }
        for (int k = layout.baseline().size() - 1; k >= 0; k--) {
            add(layout.baseline().get(k), 0, null, needed);
        }
        Collections.reverse(variables);
        for (int k = 0; k < variables.size(); k++) {
            start.put(
                    variables.get(k).field().feature(),
                    filled(variables.get(k), layout, Key.of(0).and("start").and(k)));
        }
    }

    public static IntPredicate known(Field field) {
        double[] values = field.column().values();
        return p -> !Double.isNaN(values[p]);
    }

    /** The risk sets of the models that use these missing values. */
    public RiskSets riskSets() {
        return riskSets;
    }

    /** In the order of time, the baseline's first. */
    public List<Cells> variables() {
        return variables;
    }

    public IntPredicate in(Field field) {
        return byFeature.getOrDefault(field.feature(), new BitSet())::get;
    }

    public boolean anyIn(Field field) {
        return byFeature.containsKey(field.feature());
    }

    /** Those who have none up to and including a wave. */
    public IntPredicate completeThrough(int wave) {
        return p -> wave < firstIncompleteWave[p];
    }

    /** Where every chain starts, and what cut points and scales are taken from: each blank holds an observed value. */
    public Values start() {
        return field -> start.getOrDefault(field.feature(), field.column().values());
    }

    private void add(Field field, int wave, @Nullable Step step, BitSet needed) {
        int[] people = needed.stream().filter(known(field).negate()).toArray();
        if (people.length > 0) {
            variables.add(new Cells(field, wave, step, people));
            BitSet blank = byFeature.computeIfAbsent(field.feature(), feature -> new BitSet());
            for (int person : people) {
                blank.set(person);
                firstIncompleteWave[person] = wave;
            }
        }
    }

    /** Someone else's value at random. But an exposure keeps the person's own nearest, so as to break no rule of its course. */
    private double[] filled(Cells variable, BlockLayout layout, Key key) {
        double[] values = variable.field().column().values().clone();
        double[] donors =
                Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
        if (donors.length == 0) {
            throw new DataException(
                    variable.field().label() + " is blank for everyone, so it cannot be imputed; leave the column out");
        }
        List<double[]> own = new ArrayList<>();
        if (variable.step() == Step.EXPOSURE) {
            Variable exposure = layout.of(Step.EXPOSURE)
                    .get(layout.at(variable.wave(), Step.EXPOSURE).indexOf(variable.field()));
            layout.latest(variable.wave() - 1, exposure::at).forEach(field -> own.add(start().of(field)));
            IntStream.rangeClosed(variable.wave() + 1, layout.lastWave())
                    .mapToObj(exposure::at)
                    .filter(layout::measured)
                    .forEach(field -> own.add(field.column().values()));
        }
        for (int person : variable.people()) {
            values[person] = own.stream()
                    .mapToDouble(column -> column[person])
                    .filter(value -> !Double.isNaN(value))
                    .findFirst()
                    .orElse(donors[(int) (key.and(person).uniform() * donors.length)]);
        }
        return values;
    }
}

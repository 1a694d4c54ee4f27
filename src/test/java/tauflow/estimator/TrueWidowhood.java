package tauflow.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.causal.WaveResult;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.estimand.Effects;
import tauflow.law.Chance;
import tauflow.law.Confounder;
import tauflow.law.ExposureLaw;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.synthetic.WidowhoodGenerator;
import tauflow.synthetic.WidowhoodLaw;
import tauflow.synthetic.WidowhoodLaw.Education;
import tauflow.synthetic.WidowhoodLaw.Person;

/** The generator's own law, in place of fitted models. */
record TrueWidowhood(BlockLayout layout, KnownExposures known) implements Law {
    private static final Cohort COHORT = Canonical.sorted(new WidowhoodGenerator().generate(1059, 4, 1));

    static List<WaveResult> run(Specification specification) {
        return outcomes(specification, List.of(specification.sensitivity()))
                .get(0)
                .waves();
    }

    static List<Effects> outcomes(Specification specification, List<Sensitivity> scenarios) {
        GComputation plan = new GComputation(COHORT, specification);
        return Edits.onLaw(
                plan, new TrueWidowhood(plan.layout(), KnownExposures.NONE), cellProbabilities(plan), scenarios);
    }

    private static double[] cellProbabilities(GComputation plan) {
        Population population = plan.simulation(
                        () -> new TrueWidowhood(plan.layout(), KnownExposures.NONE), new double[0], Key.of(0))
                .population();
        int cells = population.rows();
        double[] equal = new double[cells];
        Arrays.fill(equal, 1);
        float[][] block = plan.layout().newBlock();
        population.sample(equal, cells, Key.of(0)).fill(0, block, Scratch.column());
        double[] ages = {15, 15, 15, 14, 13, 12, 9, 7};
        double[] bounds = {Double.NEGATIVE_INFINITY, -0.6, 0.25, Double.POSITIVE_INFINITY};
        return IntStream.range(0, cells)
                .mapToObj(cell -> new Row(plan.layout(), block, cell).person())
                .mapToDouble(p -> {
                    int level = List.of(Education.values()).indexOf(p.education());
                    return ages[(int) (p.age() - 45) / 5]
                            * NormalDistribution.of(-0.03 * (p.age() - 60), 1)
                                    .probability(bounds[level], bounds[level + 1]);
                })
                .toArray();
    }

    @Override
    public Law given(KnownExposures other) {
        return new TrueWidowhood(layout, other);
    }

    @Override
    public Chance survival(int wave) {
        return probit(row -> WidowhoodLaw.survivalIndex(row.person(), wave, row.memory(wave - 1)));
    }

    @Override
    public Chance response(int wave) {
        return probit(row -> WidowhoodLaw.responseIndex(row.person(), wave, row.memory(wave - 1)));
    }

    @Override
    public List<Confounder> confounders(int wave) {
        Field field = layout.at(wave, Step.CONFOUNDERS).get(0);
        double sign = field.levels()[1] == 1 ? 1 : -1;
        return List.of(new Confounder.Categorical(
                field,
                List.of(probit(
                        row -> sign * WidowhoodLaw.illnessIndex(row.person(), wave, wave > 0 && row.ill(wave - 1))))));
    }

    @Override
    public ExposureLaw exposure(Variable exposure, int wave) {
        return new ExposureLaw.Binary(
                probit(row -> wave == 0 ? -99 : WidowhoodLaw.widowhoodIndex(row.person(), wave, row.ill(wave))));
    }

    @Override
    public Mean outcome(Variable outcome, int wave) {
        double origin = layout.sole(Step.OUTCOME).at(wave).origin();
        return new Mean(
                surface(row -> (wave == 0
                                ? WidowhoodLaw.baselineMemory(row.person(), row.ill(0))
                                : mean(
                                        row,
                                        wave,
                                        known.at(layout.sole(Step.EXPOSURE), wave) == 1
                                                && known.at(layout.sole(Step.EXPOSURE), wave - 1) != 1))
                        - origin),
                WidowhoodLaw.residualSd(wave),
                Likelihood.NORMAL);
    }

    @Override
    public Surface lift(Variable outcome, Variable exposure, int wave) {
        return surface(row -> mean(row, wave, true) - mean(row, wave, false));
    }

    private static double mean(Row row, int wave, boolean newlyWidowed) {
        return WidowhoodLaw.memory(row.person(), wave, row.memory(wave - 1), row.ill(wave), newlyWidowed);
    }

    private Chance probit(ToDoubleFunction<Row> index) {
        return Chance.of(surface(index), Link.PROBIT);
    }

    private Surface surface(ToDoubleFunction<Row> function) {
        return (features, out) -> {
            for (int i = 0; i < out.length; i++) {
                out[i] = (float) function.applyAsDouble(new Row(layout, features, i));
            }
        };
    }

    private record Row(BlockLayout layout, float[][] features, int index) {
        private static final Education[] EDUCATION = Education.values();

        Person person() {
            List<Field> baseline = layout.baseline();
            return new Person(get(baseline.get(0)), get(baseline.get(1)) == 1, EDUCATION[(int) get(baseline.get(2))]);
        }

        boolean ill(int wave) {
            return get(layout.at(wave, Step.CONFOUNDERS).get(0)) == 1;
        }

        double memory(int wave) {
            return get(layout.sole(Step.OUTCOME).at(wave));
        }

        private double get(Field field) {
            return field.get(features, index);
        }
    }
}

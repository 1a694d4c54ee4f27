package tauflow.estimand.paths;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import tauflow.estimand.sums.Simulation;
import tauflow.estimand.sums.Sums;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.Columns;
import tauflow.law.block.Lazy;
import tauflow.law.block.Scratch;
import tauflow.question.Comparison;
import tauflow.question.Form;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.simulator.PseudoPeople;

/** A block under no exposure and under exposure from some wave on, with the weights of each scenario that shares it. */
final class OnsetBlock implements PathStrategy.Paths {
    private static final float[] NOBODY = Scratch.column();
    private static final float[] EVERYONE = Columns.ones();

    private final Simulation simulation;
    private final Comparison comparison;
    private final Form form;
    private final Map<Integer, CommonSupport.Range> overlap;
    private final List<Sums> sums;
    private final List<OnsetWeights> weights;
    private final PseudoPeople unexposed;
    private final Lazy<PseudoPeople> exposed;

    private final float[] outcomeIfExposed = Scratch.column();
    private final float[] drawnIfExposed = Scratch.column();
    private final float[] insideOverlap = Scratch.column();
    private final float[] population = Scratch.column();
    private final float[] entering = Scratch.column();

    OnsetBlock(
            Simulation simulation,
            Comparison comparison,
            Form form,
            Map<Integer, CommonSupport.Range> overlap,
            Law law,
            List<Sums> sums) {
        this.simulation = simulation;
        this.comparison = comparison;
        this.form = form;
        this.overlap = overlap;
        this.sums = sums;
        weights = sums.stream()
                .map(scenario -> new OnsetWeights(simulation.scale(), form, scenario))
                .toList();
        Function<Regime, PseudoPeople> people = regime ->
                simulation.people(law, regime, form.attrition(), sums.get(0).departures());
        unexposed = people.apply(comparison.regimes().get(comparison.reference()));
        exposed =
                new Lazy<>(() -> people.apply(comparison.startingAt(0, comparison.partingFor(comparison.lastWave()))));
    }

    @Override
    public void follow(Population.Sample sample, int block, Key sampleKey) {
        unexposed.start(sample, block, sampleKey);
        for (int path = 0; path < form.paths(); path++) {
            unexposed.restart(0);
            weights.forEach(set -> set.start(unexposed, sample.size(block)));
            for (int wave = 1; wave <= comparison.lastWave(); wave++) {
                take(wave, path);
            }
        }
    }

    private void take(int wave, int path) {
        unexposed.advance(wave);
        if (comparison.partingFor(wave) < wave) {
            stayApart(wave, path);
        } else if (comparison.partings().contains(wave)) {
            part(wave, path);
        } else {
            weights.forEach(set -> set.stayTogether(wave, unexposed, () -> propensity(wave)));
        }
    }

    private float[] propensity(int wave) {
        return simulation.sets(wave) ? unexposed.decision(simulation.exposure()).chance() : NOBODY;
    }

    /** Steps 3 to 5, for exposure that begins at this wave. */
    private void part(int wave, int path) {
        float[] propensity = propensity(wave);
        weights.forEach(set -> set.part(wave, unexposed, propensity, form.amongExposed() ? EVERYONE : propensity));
        requireNonNull(overlap.get(wave)).mark(propensity, insideOverlap);
        float[] asked = form.amongExposed() ? propensity : EVERYONE;
        Columns.multiply(asked, unexposed.weight, population);
        Columns.multiply(asked, form.restricted() ? insideOverlap : EVERYONE, entering);
        if (path > 0) {
            unexposed.vary(path);
            unexposed.redraw(simulation.outcome(), wave);
        }
        if (comparison.waves().contains(wave)) {
            unexposed.expectedIfExposed(simulation.outcome(), simulation.exposure(), wave, outcomeIfExposed);
            if (form.bounded()) {
                Columns.subtract(drawn(unexposed, wave), unexposed.expected(simulation.outcome()), drawnIfExposed);
                Columns.add(outcomeIfExposed, drawnIfExposed);
            }
            count(wave, path, outcomeIfExposed, drawnIfExposed);
        }
        if (wave < comparison.lastWave() && comparison.partingFor(comparison.lastWave()) == wave) {
            exposed.get().branch(unexposed, simulation.outcome(), wave, outcomeIfExposed);
        }
    }

    /** Takes the exposed path through a wave after onset, and compares it with the unexposed one. */
    private void stayApart(int wave, int path) {
        PseudoPeople people = exposed.get();
        people.advance(wave);

        weights.forEach(set -> set.stayApart(wave, people, unexposed, propensity(wave)));
        if (comparison.waves().contains(wave)) {
            count(wave, path, people.expected(simulation.outcome()), drawn(people, wave));
        }
    }

    private void count(int wave, int path, float[] expected, float[] drawn) {
        double all = Columns.sum(population);
        double inside = Columns.dot(insideOverlap, population);
        sums.forEach(scenario -> scenario.countPopulation(wave, all, inside));
        OnsetWeights.Arm ifExposed = new OnsetWeights.Arm(expected, drawn);
        OnsetWeights.Arm ifUnexposed =
                new OnsetWeights.Arm(unexposed.expected(simulation.outcome()), drawn(unexposed, wave));
        weights.forEach(set -> set.count(wave, path, unexposed, ifExposed, ifUnexposed, entering));
    }

    private float[] drawn(PseudoPeople people, int wave) {
        return people.features[simulation.outcome().at(wave).feature()];
    }
}

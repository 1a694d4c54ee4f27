package tauflow.simulator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.Link;
import tauflow.random.Key;
import tauflow.regime.Regime;

/** Makes blocks of pseudo-people that follow any law under any regime. It knows nothing of what is compared. */
@Internal
public final class Simulator {
    private static final OutcomeScale CONTINUOUS = new OutcomeScale.Continuous();

    private final BlockLayout layout;
    private final OutcomeScale onLink;
    private final List<OutcomeUnits> units;
    private final List<Vocabulary> vocabularies;
    private final int from;
    private final List<List<Step>> steps;
    private final List<Step> history;

    /**
     * Makes one for a panel.
     *
     * @param link that of the models of 0/1 outcomes
     * @param vocabularies one for each exposure
     * @param from the first wave that regimes set
     * @param waveZero the steps of wave 0 that a population's rows leave to the law
     */
    public Simulator(BlockLayout layout, Link link, List<Vocabulary> vocabularies, int from, List<Step> waveZero) {
        this.layout = layout;
        this.vocabularies = vocabularies;
        this.from = from;
        onLink = new OutcomeScale.Binary(link);
        units = layout.of(Step.OUTCOME).stream()
                .map(outcome -> new OutcomeUnits(layout, outcome))
                .toList();
        history = waveZero.stream()
                .filter(step -> from > 0 || layout.precedes(step, Step.EXPOSURE))
                .toList();
        steps = IntStream.rangeClosed(0, layout.lastWave())
                .mapToObj(j -> j > 0 ? layout.steps(j) : waveZero.subList(history.size(), waveZero.size()))
                .toList();
    }

    /**
     * Makes a block.
     *
     * @param rules the regime, as a rule for each exposure
     * @param departures for each outcome
     */
    public PseudoPeople people(Law law, List<Regime> rules, Attrition attrition, List<Departures> departures) {
        return new PseudoPeople(this, law.given(known(rules)), rules, attrition, departures);
    }

    public Departures departures(Variable outcome, Sensitivity sensitivity, Law law, Key drawKey) {
        return new Departures(
                sensitivity, units.get(outcome.place()), law, outcome.stream(drawKey.and(Purpose.SENSITIVITY)));
    }

    /** The exposures that a regime's rules give to everyone. */
    public KnownExposures known(List<Regime> rules) {
        Map<Integer, Double> known = new HashMap<>();
        for (Variable exposure : layout.of(Step.EXPOSURE)) {
            IntStream.rangeClosed(from, layout.lastWave())
                    .forEach(wave -> rules.get(exposure.place())
                            .fixedAt(wave - from)
                            .ifPresent(value -> known.put(
                                    exposure.at(wave).feature(),
                                    vocabularies.get(exposure.place()).value(value))));
        }
        return new KnownExposures(known);
    }

    /** Whether regimes set an exposure at a wave. */
    public boolean sets(Variable exposure, int wave) {
        return wave >= from && layout.measured(exposure.at(wave));
    }

    BlockDecision decision(Variable exposure, float[][] features, Law law) {
        return new BlockDecision(
                features, wave -> law.exposure(exposure, wave), vocabularies.get(exposure.place()), layout, from);
    }

    public BlockLayout layout() {
        return layout;
    }

    public OutcomeScale scale(Variable outcome) {
        return outcome.binary() ? onLink : CONTINUOUS;
    }

    /** An outcome's observed sd at a wave, or 1 on a link's scale. */
    public double outcomeSd(Variable outcome, int wave) {
        return units.get(outcome.place()).outcomeSd(wave);
    }

    /** Its usual sd, or 1 on a link's scale. */
    public double typicalSd(Variable outcome) {
        return units.get(outcome.place()).typicalSd();
    }

    /** The steps of wave 0 that come before any regime, and so are the same under all. */
    List<Step> history() {
        return history;
    }

    /** A wave's other steps. */
    List<Step> steps(int wave) {
        return steps.get(wave);
    }
}

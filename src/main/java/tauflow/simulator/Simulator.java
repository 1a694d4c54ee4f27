package tauflow.simulator;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity;
import tauflow.law.ExposureLaw;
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
    private final Map<String, ? extends Vocabulary> vocabularies;
    private final List<Variable> settable;
    private final int from;
    private final List<List<Step>> steps;
    private final List<Step> history;

    /**
     * Makes one for a panel.
     *
     * @param link that of the models of 0/1 outcomes
     * @param vocabularies by name, one for each exposure, and for each confounder that a regime sets
     * @param from the first wave that regimes set
     * @param waveZero the steps of wave 0 that a population's rows leave to the law
     * @param history those of them that come before any regime */
    public Simulator(
            BlockLayout layout,
            Link link,
            Map<String, ? extends Vocabulary> vocabularies,
            int from,
            List<Step> waveZero,
            List<Step> history) {
        this.layout = layout;
        this.vocabularies = vocabularies;
        this.from = from;
        onLink = new OutcomeScale.Binary(link);
        units = layout.of(Step.OUTCOME).stream()
                .map(outcome -> new OutcomeUnits(layout, outcome))
                .toList();
        this.history = history;
        settable = Stream.concat(
                        layout.of(Step.CONFOUNDERS).stream()
                                .filter(confounder -> vocabularies.containsKey(confounder.name())),
                        layout.of(Step.EXPOSURE).stream())
                .toList();
        steps = IntStream.rangeClosed(0, layout.lastWave())
                .mapToObj(j -> j > 0 ? layout.steps(j) : waveZero.subList(history.size(), waveZero.size()))
                .toList();
    }

    /** Makes a block, under the scenario of any one outcome's departures. */
    public PseudoPeople people(Law law, Regime regime, Attrition attrition, Departures departures) {
        return new PseudoPeople(this, law.given(known(regime)), regime, attrition, departures.ofEveryOutcome());
    }

    public Departures departures(Variable outcome, Sensitivity sensitivity, Law law, Key drawKey) {
        return new Departures(this, sensitivity, units.get(outcome.place()), law, drawKey);
    }

    /** The variables that a regime may set, in causal order. */
    public List<Variable> settable() {
        return settable;
    }

    Vocabulary vocabulary(Variable variable) {
        return requireNonNull(vocabularies.get(variable.name()));
    }

    /** The exposures that a regime's rules give to everyone. */
    public KnownExposures known(Regime regime) {
        Map<Integer, Double> known = new HashMap<>();
        for (Variable exposure : layout.of(Step.EXPOSURE)) {
            IntStream.rangeClosed(from, layout.lastWave())
                    .forEach(wave -> regime.ruleFor(exposure.name(), true)
                            .fixedAt(wave - from)
                            .ifPresent(value -> known.put(
                                    exposure.at(wave).feature(),
                                    vocabulary(exposure).value(value))));
        }
        return new KnownExposures(known);
    }

    /** Whether regimes set one of the {@link #settable} variables at a wave. */
    public boolean sets(Variable exposure, int wave) {
        return wave >= from && layout.measured(exposure.at(wave)) && steps(wave).contains(exposure.step());
    }

    /** A confounder is drawn first, and a rule then takes that as its natural value. */
    BlockDecision decision(Variable variable, float[][] features, Law law) {
        return new BlockDecision(
                features,
                wave -> variable.step() == Step.EXPOSURE
                        ? law.exposure(variable, wave)
                        : new ExposureLaw.Held(variable.at(wave)),
                vocabulary(variable),
                layout,
                variable,
                from);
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

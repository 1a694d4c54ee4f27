package tauflow.simulator;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity;
import tauflow.law.ExposureLaw;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Step;
import tauflow.random.Key;
import tauflow.regime.Regime;

/** Makes blocks of pseudo-people that follow any law under any regime. It knows nothing of what is compared. */
@Internal
public final class Simulator {
    private final BlockLayout layout;
    private final OutcomeScale scale;
    private final OutcomeUnits units;
    private final Vocabulary vocabulary;
    private final int from;
    private final List<List<Step>> steps;
    private final List<Step> history;

    /**
     * @param from the first wave that regimes set
     * @param waveZero the steps of wave 0 that a population's rows leave to the law
     */
    public Simulator(BlockLayout layout, OutcomeScale scale, Vocabulary vocabulary, int from, List<Step> waveZero) {
        this.layout = layout;
        this.scale = scale;
        this.vocabulary = vocabulary;
        this.from = from;
        units = new OutcomeUnits(layout, !scale.linear());
        history = waveZero.stream()
                .filter(step -> from > 0 || layout.precedes(step, Step.EXPOSURE))
                .toList();
        steps = IntStream.rangeClosed(0, layout.lastWave())
                .mapToObj(j -> j > 0 ? layout.steps(j) : waveZero.subList(history.size(), waveZero.size()))
                .toList();
    }

    public PseudoPeople people(Law law, Regime regime, Attrition attrition, Departures departures) {
        return new PseudoPeople(this, law.given(known(regime)), regime, attrition, departures);
    }

    public Departures departures(Sensitivity sensitivity, Law law, Key drawKey) {
        return new Departures(sensitivity, units, law, drawKey);
    }

    /** The exposures that a regime gives to everyone. */
    public KnownExposures known(Regime regime) {
        return new KnownExposures(IntStream.rangeClosed(0, layout.lastWave())
                .mapToObj(j -> j < from
                        ? Double.NaN
                        : regime.fixedAt(j - from).map(vocabulary::value).orElse(Double.NaN))
                .toList());
    }

    /** Whether regimes set a wave's exposure. */
    public boolean sets(int wave) {
        return wave >= from && layout.measured(layout.wave(wave).exposure());
    }

    BlockDecision decision(float[][] features, IntFunction<ExposureLaw> natural) {
        return new BlockDecision(features, natural, vocabulary, layout, from);
    }

    public BlockLayout layout() {
        return layout;
    }

    public OutcomeScale scale() {
        return scale;
    }

    /** The observed outcome's sd at a wave, or 1 on a link's scale. */
    public double outcomeSd(int wave) {
        return units.outcomeSd(wave);
    }

    /** The outcome's usual sd, or 1 on a link's scale. */
    public double typicalSd() {
        return units.typicalSd();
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

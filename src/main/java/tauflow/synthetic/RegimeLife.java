package tauflow.synthetic;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.commons.statistics.distribution.NormalDistribution;
import tauflow.cohort.Filter;
import tauflow.cohort.Protocol;
import tauflow.regime.Regime;
import tauflow.synthetic.law.CohortLaw;
import tauflow.synthetic.law.PersonState;

/** One person's life under one regime, a wave at a time. It reads regimes itself, so that it can judge the simulator. */
final class RegimeLife {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    final PersonState now;

    private final CohortLaw law;
    private final CohortLaw.Study study;
    private final Regime regime;
    private final Set<Regime.When> begun = new HashSet<>();

    /** @param study the law's, which is passed in to be made only once */
    RegimeLife(CohortLaw law, CohortLaw.Study study, PersonState.Baseline baseline, Regime regime) {
        this.law = law;
        this.study = study;
        this.regime = regime;
        now = new PersonState(baseline);
    }

    /** Men and women alike, aged 40 to 80. */
    static PersonState.Baseline baseline(Chance chance) {
        return new PersonState.Baseline(
                40 + Math.floor(41 * chance.uniform()),
                Math.floor(2 * chance.uniform()),
                Math.round(100 * chance.normal()) / 100.0);
    }

    /** Lives the next wave, or at first wave 0. */
    void advance(WaveNoise noise) {
        boolean later = ++now.wave > 0;
        if (later) {
            now.alive &= law.survival(now) > noise.survival();
            now.present &= now.alive && law.response(now) > noise.response();
            now.away = law.away(now) > noise.away();
        }
        if (!now.alive) {
            return;
        }
        now.confounder = law.confounder(now, noise.confounder());
        boolean exposureFirst = study.protocol().order() == Protocol.Order.SAME_WAVE;
        if (exposureFirst) {
            expose(now.wave - 1, noise.exposure());
        }
        double outcome = law.outcome(now, noise.outcome());
        if (!study.protocol().event()) {
            now.outcome = outcome;
        } else if (later && outcome > noise.outcome()) {
            now.outcome = 1;
        }
        if (!exposureFirst && !(later && study.protocol().singleAssignment())) {
            expose(now.wave, noise.exposure());
        }
        now.skipsConfounder = later && law.skipsConfounder(now) > noise.skip();
    }

    private void expose(int step, double noise) {
        double natural = law.exposure(now, noise);
        now.exposureBefore = now.exposure;
        now.exposure = under(step < 0 ? new Regime.Natural() : regime, step, natural, noise);
    }

    /** @param natural the amount that would have been taken, or the probit index of a 0/1 exposure */
    private double under(Regime rule, int step, double natural, double noise) {
        if (rule instanceof Regime.Fixed fixed) {
            return Double.parseDouble(fixed.value());
        }
        if (rule instanceof Regime.Sequence sequence) {
            return under(
                    step < sequence.steps().size() ? sequence.steps().get(step) : new Regime.Natural(),
                    step,
                    natural,
                    noise);
        }
        if (rule instanceof Regime.When when) {
            boolean met = when.conditions().stream().allMatch(this::meets) || begun.contains(when);
            if (met && when.stay()) {
                begun.add(when);
            }
            return under(met ? when.then() : when.otherwise(), step, natural, noise);
        }
        if (rule instanceof Regime.Odds odds) {
            double chance = NORMAL.cumulativeProbability(natural);
            return NORMAL.cumulativeProbability(noise) < odds.factor() * chance / (odds.factor() * chance + 1 - chance)
                    ? 1
                    : 0;
        }
        double taken = law.exposureIsAmount() ? natural : natural > noise ? 1 : 0;
        return rule instanceof Regime.Shift shift
                ? Math.max(shift.min(), Math.min(shift.max(), taken + shift.by()))
                : taken;
    }

    private boolean meets(Filter condition) {
        String column = condition.column();
        double value = column.equals(study.confounder())
                ? now.confounder
                : column.equals(study.outcome()) ? now.outcome : now.baseline.named(column);
        Predicate<String> same = listed -> Double.parseDouble(listed) == value;
        return (condition.min() == null || value >= condition.min())
                && (condition.max() == null || value <= condition.max())
                && (condition.in().isEmpty() || condition.in().stream().anyMatch(same))
                && condition.not().stream().noneMatch(same);
    }
}

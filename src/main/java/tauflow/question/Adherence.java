package tauflow.question;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import tauflow.cohort.Cohort;
import tauflow.law.Blanks;
import tauflow.law.ExposureLaw;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.ObservedPeople;
import tauflow.law.block.Variable;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.simulator.BlockDecision;

/** The wave at which each real person first deviated from a regime's rule for one variable. */
final class Adherence {
    private final Cohort cohort;
    private final Settable variable;
    private final List<Regime> rules;
    private final int from;
    /** By regime and person; past the last wave for someone who never did. */
    private final int[][] departure;

    Adherence(
            Cohort cohort,
            BlockLayout layout,
            Blanks blanks,
            ObservedPeople observed,
            Comparison comparison,
            Settable variable) {
        this.cohort = cohort;
        this.variable = variable;
        from = comparison.from();
        rules = comparison.regimes().stream().map(variable::ruleIn).toList();
        departure = new int[rules.size()][cohort.people()];
        Arrays.stream(departure).forEach(waves -> Arrays.fill(waves, Integer.MAX_VALUE));
        Variable inBlocks = layout.of(variable.step()).get(variable.place());
        for (int wave : variable.waves()) {
            double[] taken = variable.at(cohort.wave(wave)).values();
            observed.forEachBlock(wave, (block, people) -> {
                BlockDecision decision = new BlockDecision(
                        block,
                        j -> new ExposureLaw.Held(inBlocks.at(j)),
                        variable.vocabulary(),
                        layout,
                        inBlocks,
                        from);
                for (int regime = 0; regime < departure.length; regime++) {
                    decision.decide(rules.get(regime), wave, Key.of(0));
                    for (int i = 0; i < people.length; i++) {
                        // A block holds a confounder less its origin, which can round it.
                        boolean kept = decision.given[i] == (float) taken[people[i]]
                                || decision.given[i] == decision.natural()[i];
                        departIf(!kept || Double.isNaN(taken[people[i]]), regime, people[i], wave);
                    }
                }
            });
            judgeIncomplete(wave, cohort.where(blanks.completeThrough(wave).negate()));
        }
    }

    Settable variable() {
        return variable;
    }

    boolean through(int regime, int wave, int person) {
        return departure[regime][person] > wave;
    }

    private void departIf(boolean departs, int regime, int person, int wave) {
        if (departs) {
            departure[regime][person] = Math.min(departure[regime][person], wave);
        }
    }

    /** People with imputed values have no single history. They count as followers only if their observed exposures show it. */
    private void judgeIncomplete(int wave, int[] people) {
        double[] taken = variable.at(cohort.wave(wave)).values();
        for (int regime = 0; regime < departure.length; regime++) {
            DoublePredicate follows = surelyFollows(rules.get(regime), wave - from);
            for (int person : people) {
                departIf(Double.isNaN(taken[person]) || !follows.test(taken[person]), regime, person, wave);
            }
        }
    }

    private DoublePredicate surelyFollows(Regime regime, int step) {
        if (regime instanceof Regime.Sequence sequence) {
            return surelyFollows(sequence.at(step), step);
        }
        if (regime instanceof Regime.When when) {
            return surelyFollows(when.then(), step).and(surelyFollows(when.otherwise(), step));
        }
        if (regime instanceof Regime.Grace grace) {
            return surelyFollows(grace.then(), step).and(surelyFollows(grace.otherwise(), step));
        }
        if (regime instanceof Regime.Fixed fixed) {
            return taken -> taken == variable.vocabulary().value(fixed.value());
        }
        return regime instanceof Regime.Shift shift ? taken -> taken == shift.of(taken) : taken -> true;
    }
}

package tauflow.estimand.onset;

import java.util.Arrays;
import java.util.Map;
import tauflow.causal.Checks;
import tauflow.kernel.BlockKernels;
import tauflow.kernel.Terms;
import tauflow.law.Law;
import tauflow.law.block.Columns;
import tauflow.law.block.ObservedPeople;
import tauflow.law.block.Scratch;

/** At each wave, the propensities that both the newly exposed and the unexposed were seen to have. */
record CommonSupport(float[] lowest, float[] highest) {
    static CommonSupport of(OnsetContrasts contrasts, ObservedPeople observed, Law unexposed) {
        CommonSupport support = new CommonSupport(new float[contrasts.last() + 1], new float[contrasts.last() + 1]);
        for (int wave : contrasts.partings()) {
            float[] lowest = {1, 1};
            float[] highest = {0, 0};
            propensities(contrasts, observed, unexposed, wave, (group, propensity) -> {
                lowest[group] = propensity < lowest[group] ? propensity : lowest[group];
                highest[group] = propensity > highest[group] ? propensity : highest[group];
            });
            support.lowest[wave] = Math.max(lowest[0], lowest[1]);
            support.highest[wave] = Math.min(highest[0], highest[1]);
        }
        return support;
    }

    /** Adds each group's histogram of propensities. */
    static void check(OnsetContrasts contrasts, ObservedPeople observed, Law unexposed, Map<String, double[]> checks) {
        int bins = Checks.PROPENSITY_BINS;
        for (int wave : contrasts.partings()) {
            double[][] counts = new double[2][bins];
            propensities(
                    contrasts,
                    observed,
                    unexposed,
                    wave,
                    (group, p) -> counts[group][Math.min(bins - 1, (int) (p * bins))]++);
            for (int group = 0; group < 2; group++) {
                double people = Arrays.stream(counts[group]).sum();
                if (people >= Checks.FEWEST_PEOPLE) {
                    checks.put(
                            Checks.propensity(wave, group == 1),
                            Arrays.stream(counts[group])
                                    .map(count -> count / people)
                                    .toArray());
                }
            }
        }
    }

    /** π_Z of each person at risk at a wave. */
    private static void propensities(
            OnsetContrasts contrasts, ObservedPeople observed, Law unexposed, int wave, Visitor visitor) {
        float[] propensity = Scratch.column();
        observed.forEachBlock(wave, (block, people) -> {
            unexposed.exposure(wave).chance(block, propensity);
            for (int i = 0; i < people.length; i++) {
                int onset = contrasts.firstExposed(people[i]);
                if (onset >= wave) {
                    visitor.visit(onset == wave ? 1 : 0, propensity[i]);
                }
            }
        });
    }

    /** Writes 1 for a propensity within both ranges, ends included, and 0 for any other. */
    void mark(int wave, float[] propensity, float[] out) {
        Arrays.fill(out, 0);
        if (lowest[wave] <= highest[wave]) {
            Terms ends = new Terms(2);
            ends.add(0, Math.nextDown(lowest[wave]), Terms.ABOVE, 1);
            ends.add(0, highest[wave], Terms.ABOVE, -1);
            BlockKernels.BEST.addSingles(ends, new float[][] {propensity}, out);
            Columns.scale(0.5f, out);
        }
    }

    @FunctionalInterface
    private interface Visitor {
        /** @param group 1 for the newly exposed, and 0 for the unexposed */
        void visit(int group, float propensity);
    }
}

package tauflow.estimand.paths;

import java.util.Arrays;
import java.util.Map;
import tauflow.causal.Checks;
import tauflow.estimand.sums.Simulation;
import tauflow.kernel.BlockKernels;
import tauflow.kernel.Terms;
import tauflow.law.Law;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.model.Surface;
import tauflow.question.Onsets;

/** At each wave, the propensities that both the newly exposed and the unexposed were seen to have. */
final class CommonSupport {
    private final Simulation simulation;
    private final Onsets onsets;
    private final Law unexposed;

    CommonSupport(Simulation simulation, Onsets onsets, Law unexposed) {
        this.simulation = simulation;
        this.onsets = onsets;
        this.unexposed = unexposed;
    }

    Range at(int wave) {
        float[] lowest = {1, 1};
        float[] highest = {0, 0};
        propensities(wave, (group, propensity) -> {
            lowest[group] = propensity < lowest[group] ? propensity : lowest[group];
            highest[group] = propensity > highest[group] ? propensity : highest[group];
        });
        return new Range(Math.max(lowest[0], lowest[1]), Math.min(highest[0], highest[1]));
    }

    /** Adds each group's histogram of propensities. */
    void check(int wave, Map<String, double[]> checks) {
        int bins = Checks.PROPENSITY_BINS;
        double[][] counts = new double[2][bins];
        propensities(wave, (group, p) -> counts[group][Math.min(bins - 1, (int) (p * bins))]++);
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

    /** π_Z, among people who are not yet exposed. */
    Surface propensity(int wave) {
        return unexposed.exposure(simulation.exposure(), wave)::chance;
    }

    /** Visits each person at risk at a wave. */
    private void propensities(int wave, Visitor visitor) {
        float[] propensity = Scratch.column();
        simulation.observed().forEachBlock(wave, (block, people) -> {
            propensity(wave).evaluate(block, propensity);
            for (int i = 0; i < people.length; i++) {
                int onset = onsets.firstExposed(people[i]);
                if (onset >= wave) {
                    visitor.visit(onset == wave ? 1 : 0, propensity[i]);
                }
            }
        });
    }

    record Range(float lowest, float highest) {
        /** Writes 1 for a propensity within it, ends included, and 0 for any other. */
        void mark(float[] propensity, float[] out) {
            Arrays.fill(out, 0);
            if (lowest <= highest) {
                Terms ends = new Terms(2);
                ends.add(0, Math.nextDown(lowest), Terms.ABOVE, 1);
                ends.add(0, highest, Terms.ABOVE, -1);
                BlockKernels.BEST.addSingles(ends, new float[][] {propensity}, out);
                Columns.scale(0.5f, out);
            }
        }
    }

    @FunctionalInterface
    private interface Visitor {
        /** @param group 1 for the newly exposed, and 0 for the unexposed */
        void visit(int group, float propensity);
    }
}

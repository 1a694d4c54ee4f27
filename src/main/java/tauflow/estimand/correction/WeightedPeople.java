package tauflow.estimand.correction;

import java.util.Arrays;
import java.util.List;
import tauflow.api.Internal;
import tauflow.cohort.Cohort;
import tauflow.law.RiskSets;
import tauflow.law.block.Band;
import tauflow.law.block.ObservedPeople;
import tauflow.law.block.Scratch;
import tauflow.model.Surface;

/**
 * The real people, as one posterior draw weighs them.
 *
 * @param weights by person: the draw's Dirichlet weight, times any survey weight
 */
@Internal
public record WeightedPeople(
        Cohort cohort, RiskSets riskSets, ObservedPeople observed, List<Band> groups, double[] weights) {
    /** A function of the history, by person; 0 for those who were not seen at the wave. */
    public float[] values(int seenAt, Surface function) {
        float[] byPerson = new float[weights.length];
        float[] out = Scratch.column();
        observed.forEachBlock(seenAt, (block, people) -> {
            function.evaluate(block, out);
            for (int i = 0; i < people.length; i++) {
                byPerson[people[i]] = out[i];
            }
        });
        return byPerson;
    }

    /** The same people, in a population that counts each by a share. */
    public WeightedPeople tilted(float[] shares) {
        double[] tilted = weights.clone();
        Arrays.setAll(tilted, person -> weights[person] * shares[person]);
        return new WeightedPeople(cohort, riskSets, observed, groups, tilted);
    }
}

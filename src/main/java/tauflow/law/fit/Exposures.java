package tauflow.law.fit;

import java.util.ArrayList;
import java.util.List;
import tauflow.law.block.Field;
import tauflow.law.block.Variable;

/**
 * The predictors whose slopes are effects.
 *
 * @param fields every wave's exposures, and the propensities so far
 * @param variables the exposures themselves
 */
record Exposures(List<Field> fields, List<Variable> variables) {
    /** Many levels or exposures would otherwise give more terms than any cohort can tell apart. */
    private static final int MOST_INTERACTIONS = 24;

    /** The pairs of a model's predictors that are different exposures at one wave, the latest first. */
    List<List<Integer>> interactions(TrainingRows rows) {
        List<List<Integer>> pairs = new ArrayList<>();
        for (int wave = variables.get(0).byWave().size() - 1; wave >= 0; wave--) {
            for (int second = 1; second < variables.size(); second++) {
                for (int other : rows.latestPredictorsOf(variables.get(second).at(wave))) {
                    for (Variable first : variables.subList(0, second)) {
                        rows.latestPredictorsOf(first.at(wave)).forEach(own -> pairs.add(List.of(own, other)));
                    }
                }
            }
        }
        return pairs.stream().limit(MOST_INTERACTIONS).toList();
    }
}

package tauflow.compare.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.Slow;
import tauflow.causal.Sampling;
import tauflow.cohort.Cohort;
import tauflow.compare.Interval;
import tauflow.compare.Method;
import tauflow.synthetic.Truth;
import tauflow.synthetic.Variation;

class LastingEffectTest {
    /**
     * At one age the effect is the same for everyone, so the linear outcome model is right and nothing hides a fault
     * in the survival weights or in Δ.
     */
    @Slow
    @Test
    void theTrueSurvivorDifferenceRecoversTheAlwaysSurvivorsEffect() {
        Truth truth = Truth.of(Variation.LASTING, 4, OptionalInt.of(1), person -> person.age() == 70);
        Cohort all = Scenario.LASTING.generate(200_000, 1);
        Cohort cohort = all.select(all.where(p -> all.baseline().get(0).values()[p] == 70));
        Replicate replicate = new Replicate(0, 1, cohort, new HashMap<>());
        List<Interval> found = ScenarioQuestion.lasting(truth).arms().stream()
                .map(arm -> new GComputationTrial(
                        Method.BP_GC, arm, new Sampling(1, 20, 60, 2, 16_384, 1), List.of(Quantity.tau(truth.tau()))))
                .map(trial -> trial.run(replicate).get(0))
                .toList();

        // An interval spans four standard errors; three are allowed.
        double allowed = 0.75 * (found.get(0).upper() - found.get(0).lower());
        assertThat(found.get(0).mean()).isCloseTo(truth.tau(), within(allowed));
        assertThat(allowed).isLessThan(Math.abs(truth.tau()) / 2);

        // What Δ removes rests on p¹ / p⁰ alone, whose distance from 1 these data give to about 10%.
        double[] unexposed = Truth.of(Variation.LASTING, 4, OptionalInt.empty(), person -> person.age() == 70)
                .survivalExposed();
        double[] exposed = truth.survivalExposed();
        double removed = IntStream.rangeClosed(1, 3)
                        .mapToDouble(j -> exposed[j] * truth.survivorDifference()[j] * (1 - exposed[j] / unexposed[j]))
                        .sum()
                / Arrays.stream(exposed).sum();
        assertThat(found.get(1).mean() - found.get(0).mean()).isCloseTo(removed, withinPercentage(30));
    }
}

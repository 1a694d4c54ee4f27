package tauflow.synthetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import tauflow.linear.Vectors;

/** Each truth has a Monte Carlo error of about 0.003 on τ and 0.0005 on survival, and so has the reference. */
class TruthTest {
    @Test
    void widowhoodAgreesWithTheReferenceInR() {
        Truth truth = Truth.of(Variation.NONE, 4, OptionalInt.empty(), everyone -> true);
        assertThat(truth.tau()).isCloseTo(-2.2, within(0.005));
        assertThat(truth.survivalExposed()).containsExactly(new double[] {0, 0.890, 0.762, 0.626}, within(0.003));
        assertThat(truth.survivorDifference()).containsOnly(0);
    }

    @Test
    void fixedDeparturesAgreeWithTheReferenceInR() {
        assertThat(DepartedTruth.tau(4, SyntheticCohort.WIDOWHOOD_MNAR.sensitivity()))
                .isCloseTo(-1.062, within(0.015));
    }

    @Test
    void aLastingEffectFollowsItsRecursion() {
        // At 50 the three waves' own effects are -1.85, -2 and -2.15, and each carries 0.65 of the one before.
        double[] effects = {0, -1.85, -2 - 0.65 * 1.85, -2.15 - 0.65 * (2 + 0.65 * 1.85)};
        Truth truth = Truth.of(Variation.LASTING, 4, OptionalInt.of(1), person -> person.age() == 50);
        double[] alive = truth.survivalExposed();
        assertThat(truth.tau())
                .isCloseTo(Vectors.dot(alive, effects) / Arrays.stream(alive).sum(), within(1e-9));
        assertThat(truth.survivorDifference()[1]).isZero();
        assertThat(truth.survivorDifference()[3]).isPositive();
    }
}

package tauflow.synthetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.cohort.Cohort;
import tauflow.cohort.Wave;
import tauflow.linear.Vectors;
import tauflow.summary.Samples;

class GeneratorTest {
    @ParameterizedTest
    @EnumSource(to = "STEEP_EFFECT")
    void deathDropoutAndExposureAreAbsorbing(SyntheticCohort kind) {
        Cohort cohort = kind.generate(500, 5, 3);
        assertThat(cohort.where(p -> cohort.wave(0).seen(p) && !cohort.wave(0).exposed(p)))
                .hasSize(500);
        for (int j = 1; j < 5; j++) {
            Wave before = cohort.wave(j - 1);
            Wave wave = cohort.wave(j);
            assertThat(cohort.where(p -> wave.status()[p].compareTo(before.status()[p]) < 0))
                    .isEmpty();
            assertThat(cohort.where(p -> before.exposed(p) && wave.seen(p) && !wave.exposed(p)))
                    .isEmpty();
            assertThat(cohort.where(
                            p -> wave.seen(p) == Double.isNaN(wave.outcome().values()[p])))
                    .isEmpty();
        }
    }

    @Test
    void withoutOverlapOnlyHighValuesAreExposed() {
        Cohort cohort = SyntheticCohort.NO_OVERLAP.generate(5000, 3, 1);
        double[] x = cohort.baseline()
                .get(0)
                .select(cohort.where(cohort.wave(2)::exposed))
                .values();
        assertThat(Arrays.stream(x).min().orElseThrow()).isBetween(0.5, 0.55);
    }

    /** Both shares have an sd of about 0.004. */
    @Test
    void surveyWeightsUndoTheOversampling() {
        Cohort cohort = new WidowhoodGenerator(Variation.OVERSAMPLED_MEN).generate(20_000, 2, 1);
        double[] male = cohort.baseline().get(1).values();
        assertThat(Samples.mean(male)).isCloseTo(0.8, within(0.016));
        assertThat(Vectors.dot(male, cohort.weights())
                        / Arrays.stream(cohort.weights()).sum())
                .isCloseTo(0.5, within(0.016));
    }
}

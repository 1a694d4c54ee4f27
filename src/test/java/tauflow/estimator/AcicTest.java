package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import tauflow.Shared;
import tauflow.Slow;
import tauflow.bench.Acic;

@Slow
class AcicTest {
    /** A chain of release 0.2 sat 0.25 sds off here. The posterior sd is about 0.015. */
    @Test
    void noChainSticksOnTheHardestSetting() throws IOException {
        Acic.Result result = Acic.in(Shared.file("cohorts/acic2016"))
                .estimate(
                        76,
                        List.of(
                                "model.preset=recommended",
                                "sampling={burn_in: 1000, draws: 200, pseudo_people: 5000}"));

        assertThat(result.worstChain()).isLessThan(0.1);
        assertThat(result.covered()).isTrue();
    }
}

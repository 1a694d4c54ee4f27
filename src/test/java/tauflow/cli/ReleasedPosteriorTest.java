package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Slow;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.DrawResult;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.summary.Diagnostics;
import tauflow.summary.Estimate;

/**
 * The analyses of release 0.2.0 keep their posterior. Each row has τ's mean, sd and Monte Carlo error as that release gave them,
 * from 4 chains, 1,000 burn-in and 3,000 draws at thin 4. The tolerance is four standard errors of the difference.
 */
@Slow
class ReleasedPosteriorTest {
    private static final int CHAINS = 2;
    private static final int EACH = 200;

    @ParameterizedTest
    @CsvSource({
        "widowhood, -1.861, 0.587, 0.015, ''",
        "widowhood, 0.08228, 1.172, 0.023, 'sensitivity=paper;overlap=restrict;estimand.onset=2;model.outcome=effect_forest;model.survival_after_dropout=observed'",
        "widowhood, 0.1238, 0.5805, 0.012, 'sensitivity=paper;sensitivity.draw=per_person;model.family=linear;model.errors=t;model.history=1'",
        "widowhood, -1.884, 0.6002, 0.014, 'model.split_prior=coarse'",
        "widowhood-mnar, -0.8473, 0.5975, 0.015, ''",
        "normal, -0.09217, 0.01863, 0.00042, ''",
        "t3, -0.08698, 0.02845, 0.00068, ''",
        "no-overlap, -0.0885, 0.0197, 0.00048, ''",
        "frail-dropouts, -1.819, 0.593, 0.015, ''",
        "subgroups, -2.906, 0.6487, 0.012, ''",
        "survey-weights, -3.229, 0.6045, 0.011, ''",
        "binary, 0.1897, 0.05223, 0.001, ''",
        "lasting, -1.927, 1.044, 0.02, ''",
        "steep-effect, -2.729, 0.5531, 0.01, ''",
    })
    void tauIsTheReleasesWithinMonteCarloError(
            String name, double mean, double sd, double error, String settings, @TempDir Path folder) {
        assertThat(Printed.by("generate", name, "--people", "700", "--out", folder.toString())
                        .code())
                .isZero();
        String sampling = "sampling={chains: " + CHAINS + ", burn_in: 300, draws: " + CHAINS * EACH
                + ", thin: 4, pseudo_people: 1024};";
        Analysis analysis =
                AnalysisFile.read(folder.resolve(name + ".yaml"), List.of((sampling + settings).split(";")));
        Cohort cohort = CohortBuilder.build(Tables.read(analysis.data(), name, analysis.rules()), analysis.rules())
                .cohort();
        double[] taus = new GComputation(cohort, analysis.specificationFor(cohort))
                .draws().stream().mapToDouble(DrawResult::tau).toArray();

        Estimate tau = Estimate.of(taus);
        double ownError = Diagnostics.of(IntStream.range(0, CHAINS)
                        .mapToObj(chain -> Arrays.copyOfRange(taus, chain * EACH, (chain + 1) * EACH))
                        .toArray(double[][]::new))
                .mcse();
        double tolerance = 4 * Math.hypot(error, ownError);
        assertThat(tolerance).isLessThan(sd / 2);
        assertThat(tau.mean()).isCloseTo(mean, within(tolerance));
        // An sd's standard error is a mean's over √2.
        assertThat(tau.sd()).isCloseTo(sd, within(tolerance / Math.sqrt(2)));
    }
}

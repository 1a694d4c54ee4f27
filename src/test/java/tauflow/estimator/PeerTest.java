package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Shared;
import tauflow.Slow;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Table;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.Tables;
import tauflow.summary.Estimate;

/**
 * Against the R estimator on dbarts: τ's mean within a quarter of a posterior sd, and its sd within 15%.
 *
 * <p>The values are from that estimator with dbarts held to its birth and death moves (4 chains, 1,000 burn-in, 2,000
 * draws, thin 4, 2,000 pseudo-people). With its default moves dbarts does not sample the stated tree prior; the
 * manual's method page has the evidence, and the size of the gap.
 */
@Slow
class PeerTest {
    @ParameterizedTest
    @CsvSource({
        "pbc, none, -0.1812, 0.0713",
        "pbc, paper, -0.1002, 0.0773",
        "widowhood, none, -1.3486, 0.4439",
        "widowhood, paper, -0.0235, 0.6376"
    })
    void agreesWithTheReferenceOnTheSamePrior(String name, String sensitivity, double mean, double sd) {
        String columns = name.equals("pbc")
                ? "baseline: [age, sex, trt], confounders: [bili], exposure: ascites, outcome: albumin"
                : "baseline: [age, sex, education], confounders: [spouse_ill], exposure: widowed, outcome: memory";
        Analysis analysis = AnalysisFile.parse(
                "columns: {id: id, wave: wave, alive: alive, " + columns + "}",
                List.of("sensitivity=" + sensitivity, "sampling.pseudo_people=2000"));
        Table table = Tables.read(Shared.file("cohorts/" + name + ".csv"), name, analysis.rules());
        Estimate tau = Estimate.of(
                Edits.taus(CohortBuilder.build(table, analysis.rules()).cohort(), analysis.specification()));
        assertThat(tau.mean()).isCloseTo(mean, within(0.25 * sd));
        assertThat(tau.sd()).isCloseTo(sd, withinPercentage(15));
    }
}

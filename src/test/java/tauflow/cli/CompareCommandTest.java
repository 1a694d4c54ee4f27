package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.synthetic.SyntheticCohort;

class CompareCommandTest {
    @TempDir
    Path folder;

    private Path analysis;

    @BeforeEach
    void writeCohort() {
        analysis = GeneratedFiles.write(SyntheticCohort.WIDOWHOOD_MNAR, 1, folder);
    }

    @Test
    void printsTheEstimandAndAForestPlot() {
        assertThat(compare("--methods=tmle,iptw-w").out())
                .contains("among those alive", "IPTW-W's weights run from 1.02 to 81.6.")
                .containsPattern("TMLE +-1.98 .* -+o-+ +\\|");
    }

    @ParameterizedTest
    @CsvSource({"columns.weight, survey_weight", "estimand.onset, 2", "estimand.among, exposed"})
    void refusesAnotherEstimandAndNamesAFixThatWorks(String key, String value) throws IOException {
        String[] set = {"--methods=tmle", "--set=" + key + "=" + value, "--set=" + key + "=null"};
        Printed refused = compare(set[0], set[1]);
        assertThat(refused.code()).isEqualTo(2);
        assertThat(refused.err()).contains("--set " + key + "=null");
        assertThat(compare(set).code()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"PRESSURE, Use run for regimes", "GAPS, do not impute"})
    void weightingIsNeverRunOnAQuestionThatItDoesNotAnswer(SyntheticCohort kind, String reason) {
        analysis = GeneratedFiles.write(kind, 1, folder);
        Printed refused = compare("--methods=tmle");
        assertThat(refused.code()).isNotZero();
        assertThat(refused.err()).contains(reason);
    }

    private Printed compare(String... flags) {
        return Printed.by(Stream.of(List.of("compare", analysis.toString(), "--bootstrap=20"), List.of(flags))
                .flatMap(List::stream)
                .toArray(String[]::new));
    }
}

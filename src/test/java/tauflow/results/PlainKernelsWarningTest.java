package tauflow.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.estimator.GComputation;
import tauflow.results.summarise.Summariser;
import tauflow.synthetic.WidowhoodGenerator;

class PlainKernelsWarningTest {
    /** A JVM without the launcher's flags may not load the Vector API. */
    @Test
    void aSummarySaysThatTheVectorKernelsCouldNotLoad() throws IOException, InterruptedException {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        PrintSummary.class.getName())
                .redirectErrorStream(true)
                .start();
        String printed = new String(java.getInputStream().readAllBytes(), UTF_8);
        assertThat(java.waitFor()).as(printed).isZero();
        assertThat(printed)
                .contains("vector_kernels: false", "the vector kernels could not load (", "with the same numbers");
    }

    static final class PrintSummary {
        private PrintSummary() {}

        public static void main(String[] arguments) {
            Analysis analysis =
                    AnalysisFile.parse("columns: {id: id, wave: wave, exposure: widowed, outcome: memory}", List.of());
            GComputation computation =
                    new GComputation(new WidowhoodGenerator().generate(200, 3, 1), analysis.specification());
            Description description =
                    new Description(Json.object().put("people", 200), computation.outline(), List.of(), "");
            AnalysisSummary summary =
                    new Summariser(analysis, 1, description, Instant.EPOCH).without(State.RUNNING, 0, null);
            System.out.println(
                    "vector_kernels: " + requireNonNull(summary.provenance()).vectorKernels());
            summary.warnings().forEach(System.out::println);
        }
    }
}

package tauflow.service.ingest;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.error.DataException;
import tauflow.service.Inputs;

class SubmissionTest {
    @Test
    void outOfMemoryWhileReadingOrMergingBlamesTheDataAndNotTheDraws(@TempDir Path folder) {
        Analysis analysis = AnalysisFile.read(Inputs.in(folder).analysis(), List.of());

        assertThatThrownBy(() -> Submission.of(analysis, () -> {
                    throw new OutOfMemoryError();
                }))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("while reading the data", "-Xmx")
                .hasMessageNotContaining("draws");
    }
}

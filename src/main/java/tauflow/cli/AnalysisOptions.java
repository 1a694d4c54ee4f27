package tauflow.cli;

import java.nio.file.Path;
import java.util.List;
import tauflow.analysis.Analysis;
import tauflow.cli.options.AnalysisArguments;

/** @deprecated read an analysis with {@link tauflow.analysis.AnalysisFile} */
@Deprecated(since = "0.3")
public final class AnalysisOptions extends AnalysisArguments {
    @Override
    public Analysis analysis(String... extraOverrides) {
        return super.analysis(extraOverrides);
    }

    @Override
    public Path file() {
        return super.file();
    }

    @Override
    public Path dataFile(Analysis analysis) {
        return super.dataFile(analysis);
    }

    @Override
    public List<String> overrides() {
        return super.overrides();
    }
}

package tauflow.cli;

import java.nio.file.Path;
import java.util.List;
import tauflow.analysis.Analysis;
import tauflow.cli.options.AnalysisArguments;
import tauflow.error.UsageException;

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

    public Path dataFile(Analysis analysis) {
        List<Path> files = dataFiles(analysis);
        if (files.size() > 1) {
            throw new UsageException("data names " + files.size() + " files, where one is needed.");
        }
        return files.get(0);
    }

    @Override
    public List<String> overrides() {
        return super.overrides();
    }
}

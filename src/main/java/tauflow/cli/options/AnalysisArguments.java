package tauflow.cli.options;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.api.Internal;
import tauflow.cli.terminal.Attachment;
import tauflow.cohort.Table;
import tauflow.error.OutOfMemory;
import tauflow.error.UsageException;
import tauflow.input.DataFiles;
import tauflow.input.Tables;
import tauflow.input.frame.FrameReader;

/** The analysis file and its overrides, as every command that takes one has them. */
@Internal
public class AnalysisArguments {
    @Parameters(index = "0", paramLabel = "ANALYSIS", description = "The analysis file.")
    private @Nullable Path file;

    @Option(
            names = "--data",
            paramLabel = "FILE",
            description = "Overrides the analysis file's data. Repeat it for several tables.")
    private List<Path> data = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Overrides a setting, as in sampling.draws=500. May be repeated.")
    private List<String> overrides = new ArrayList<>();

    /** The analysis, with the user's overrides and then these. */
    public Analysis analysis(String... extraOverrides) {
        List<String> all = new ArrayList<>(overrides);
        all.addAll(List.of(extraOverrides));
        if (!data.isEmpty()) {
            ArrayNode files = JsonNodeFactory.instance.arrayNode();
            data.forEach(path -> files.add(path.toString()));
            all.add("data=" + files);
        }
        return AnalysisFile.read(file(), all);
    }

    public Path file() {
        return requireNonNull(file);
    }

    public List<Path> dataFiles(Analysis analysis) {
        List<Path> chosen = data.isEmpty() ? analysis.dataFiles() : data;
        if (chosen.isEmpty()) {
            throw new UsageException(
                    analysis.dataset().isPresent()
                            ? "This analysis names a dataset, whose rows are on a server. Send it there with tauflow submit, or pass files of the rows with --data FILE."
                            : "No data file is named. Set data in the analysis file, or pass --data FILE.");
        }
        return DataFiles.expand(chosen);
    }

    /** The data, still unread: those of an attached program, or else the file's. */
    public Supplier<Table> table(Analysis analysis) {
        if (Attachment.present()) {
            return () -> OutOfMemory.refusing(() -> FrameReader.read(Attachment.data(), analysis.rules()));
        }
        List<Path> files = dataFiles(analysis);
        return () -> Tables.read(files, analysis.rules());
    }

    public List<String> overrides() {
        return List.copyOf(overrides);
    }
}

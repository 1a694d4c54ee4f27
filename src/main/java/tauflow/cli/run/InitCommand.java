package tauflow.cli.run;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tauflow.analysis.AnalysisFile;
import tauflow.analysis.guess.Starter;
import tauflow.api.Internal;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.input.Tables;

/** Writes a first analysis file for a data file. */
@Command(name = "init", description = "Writes a commented analysis file from the data's columns, and prints it.")
@Internal
public final class InitCommand implements Runnable {
    @Parameters(paramLabel = "DATA", description = "The data file.")
    private Path data = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "PATH",
            description = "The .yaml file to write, or its folder. By default, NAME.yaml here.")
    private Path out = Path.of("");

    @Option(names = "--force", description = "Replaces the file if it exists.")
    private boolean force;

    @Override
    public void run() {
        String name = AnalysisFile.nameOf(data);
        boolean namesFile = !Files.isDirectory(out) && out.toString().matches("(?is).*\\.ya?ml");
        Path file = namesFile ? out : out.resolve(name + ".yaml");
        Table table = Tables.preview(data, data.toString());
        String shown = Text.safe(file.toString());
        try {
            if (!force && Files.exists(file) && Files.size(file) > 0) {
                throw new UsageException(
                        shown + " exists. Choose another name with --out, or replace it with --force.");
            }
            Path folder = Files.createDirectories(
                            requireNonNull(file.toAbsolutePath().getParent()))
                    .toRealPath();
            String text = Starter.of(table, name, pathFrom(folder));
            Files.writeString(file, text);
            System.out.print(text);
        } catch (IOException e) {
            throw new UsageException("Cannot write " + shown + ": " + Tables.reason(file, e) + ".", e);
        }
        System.err.println("\nWrote " + shown + ". Correct its guesses, then run: tauflow check " + shown);
    }

    /** Relative where the two files are near enough to be moved together. */
    private String pathFrom(Path folder) throws IOException {
        Path absolute =
                requireNonNull(data.toAbsolutePath().getParent()).toRealPath().resolve(data.getFileName());
        boolean near = absolute.startsWith(Objects.requireNonNullElse(folder.getParent(), folder));
        return (near ? folder.relativize(absolute) : absolute).toString();
    }
}

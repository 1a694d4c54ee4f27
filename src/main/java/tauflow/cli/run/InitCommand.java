package tauflow.cli.run;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.analysis.guess.Draft;
import tauflow.api.Internal;
import tauflow.cohort.Intake;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.error.DataException;
import tauflow.error.OutOfMemory;
import tauflow.error.UsageException;
import tauflow.estimator.GComputation;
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

    @Option(names = "--exposure", paramLabel = "COLUMN", description = "The column whose effect you want.")
    private @Nullable String exposure;

    @Option(
            names = "--outcome",
            paramLabel = "COLUMN",
            description = "The column that it may affect: a measurement, an event, or vital status for survival.")
    private @Nullable String outcome;

    @Option(names = "--force", description = "Replaces the file if it exists.")
    private boolean force;

    @Override
    public void run() {
        String name = AnalysisFile.nameOf(data);
        boolean namesFile = !Files.isDirectory(out) && out.toString().matches("(?is).*\\.ya?ml");
        Path file = namesFile ? out : out.resolve(name + ".yaml");
        Table table = Tables.preview(data, data.toString());
        String shown = Text.safe(file.toString());
        Draft draft;
        try {
            if (!force && Files.exists(file) && Files.size(file) > 0) {
                throw new UsageException(
                        shown + " exists. Choose another name with --out, or replace it with --force.");
            }
            Path folder = Files.createDirectories(
                            requireNonNull(file.toAbsolutePath().getParent()))
                    .toRealPath();
            draft = Draft.of(table, name, pathFrom(folder), exposure, outcome);
            Files.writeString(file, draft.text());
            System.out.print(draft.text());
        } catch (IOException e) {
            throw new UsageException("Cannot write " + shown + ": " + Tables.reason(file, e) + ".", e);
        }
        System.err.println("\nWrote " + shown + ". " + (draft.empty().isEmpty() ? verdict(file) : toFillIn(draft)));
        draft.cautions().forEach(caution -> System.err.println("Warning: " + caution));
        if (!draft.doubts().isEmpty()) {
            System.err.println("The data cannot confirm " + Text.safe(String.join(", ", draft.doubts())) + ".");
        }
        System.err.println("Correct its guesses, then run: tauflow check " + shown);
    }

    private static String toFillIn(Draft draft) {
        boolean question =
                draft.empty().contains("columns.exposure") || draft.empty().contains("columns.outcome");
        return "Fill in " + Text.list(draft.empty(), "and")
                + (question ? ", or run init again with --exposure COLUMN --outcome COLUMN --force." : ".");
    }

    /** The draft came from the file's first rows, so it is tried on them all. */
    private String verdict(Path file) {
        try {
            Analysis analysis = AnalysisFile.read(file, List.of());
            Intake intake = CohortBuilder.build(Tables.read(data, data.toString(), analysis.rules()), analysis.rules());
            int waves = intake.cohort().lastWave();
            int warnings = intake.warnings().size()
                    + new GComputation(intake.cohort(), analysis.specification())
                            .warnings()
                            .size();
            return "It runs as it stands, on " + Text.people(intake.flow().people()) + " over "
                    + Text.count(waves, "wave", "waves") + " after the baseline"
                    + (warnings == 0
                            ? "."
                            : ", with " + Text.count(warnings, "warning", "warnings") + " that check prints.");
        } catch (DataException | UsageException refusal) {
            return "It does not run yet:\n"
                    + requireNonNull(refusal.getMessage())
                            .replaceAll("(?m)((?:^  .*line \\d.*\\n){2})(?:^  .*line \\d.*\\n)+", "$1  ...\n");
        } catch (OutOfMemoryError full) {
            return "It could not be tried:\n" + OutOfMemory.refusal(full).getMessage();
        }
    }

    /** Relative where the two files are near enough to be moved together. */
    private String pathFrom(Path folder) throws IOException {
        Path absolute =
                requireNonNull(data.toAbsolutePath().getParent()).toRealPath().resolve(data.getFileName());
        boolean near = absolute.startsWith(Objects.requireNonNullElse(folder.getParent(), folder));
        return (near ? folder.relativize(absolute) : absolute).toString();
    }
}

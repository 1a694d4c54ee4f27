package tauflow.cli.run;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tauflow.analysis.AnalysisFile;
import tauflow.api.Internal;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.draft.Checked;
import tauflow.draft.DataTables;
import tauflow.draft.Draft;
import tauflow.draft.Question;
import tauflow.error.DataException;
import tauflow.error.OutOfMemory;
import tauflow.error.UsageException;
import tauflow.input.DataFiles;
import tauflow.input.Tables;

/** Writes a first analysis file for some data files. */
@Command(name = "init", description = "Drafts an analysis file from the data, and asks what they cannot tell.")
@Internal
public final class InitCommand implements Runnable {
    @Parameters(paramLabel = "DATA", arity = "1..*", description = "The data file, or several tables to join.")
    private List<Path> data = new ArrayList<>();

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

    @Option(
            names = "--answer",
            paramLabel = "KEY=VALUE",
            description = "Answers a question, as in covariates=age,sex. A list may be none or all. May be repeated.")
    private Map<String, String> given = new LinkedHashMap<>();

    @Option(names = "--accept", description = "Takes the suggestion wherever a question has one.")
    private boolean accept;

    @Option(names = "--force", description = "Replaces the file if it exists.")
    private boolean force;

    @Override
    public void run() {
        List<Path> files = DataFiles.expand(data);
        String name = AnalysisFile.nameOf(files.get(0));
        boolean namesFile = !Files.isDirectory(out) && out.toString().matches("(?is).*\\.ya?ml");
        Path file = namesFile ? out : out.resolve(name + ".yaml");
        String shown = Text.safe(file.toString());
        List<Table> previews =
                files.stream().map(one -> Tables.preview(one, one.toString())).toList();
        Draft draft;
        try {
            if (!force && Files.exists(file) && Files.size(file) > 0) {
                throw new UsageException(
                        shown + " exists. Choose another name with --out, or replace it with --force.");
            }
            Path folder = Files.createDirectories(
                            requireNonNull(file.toAbsolutePath().getParent()))
                    .toRealPath();
            List<DataTables.Source> sources = new ArrayList<>();
            for (Path one : files) {
                sources.add(new DataTables.Source(one, pathFrom(folder, one)));
            }
            draft = draft(new DataTables(sources, previews), name);
            Files.writeString(file, draft.text());
            System.out.print(draft.text());
        } catch (IOException e) {
            throw new UsageException("Cannot write " + shown + ": " + Tables.reason(file, e) + ".", e);
        }
        System.err.println("\nWrote " + shown + ". " + verdict(draft));
        draft.cautions().forEach(caution -> System.err.println("Warning: " + Text.safe(caution)));
        System.err.println("Read it, then run: tauflow check " + shown);
    }

    private Draft draft(DataTables tables, String name) {
        Map<String, List<String>> answers = new HashMap<>();
        given.forEach((key, value) -> answers.put(key, List.of(value)));
        if (exposure != null) {
            answers.put("exposure", List.of(exposure));
        }
        if (outcome != null) {
            answers.put("outcome", List.of(outcome));
        }
        Draft draft = Prompts.onTerminal().settle(answers, all -> Draft.of(tables, name, all, accept));
        List<String> asked = draft.questions().stream().map(Question::key).toList();
        for (String key : given.keySet()) {
            if (!asked.contains(key)) {
                throw new UsageException("These data raise no question " + Text.quote(key) + ". --answer takes "
                        + Text.list(asked, "or") + ".");
            }
        }
        return draft;
    }

    /** The draft came from the files' first rows, so it is tried on them all. */
    private static String verdict(Draft draft) {
        if (!draft.open().isEmpty()) {
            StringBuilder open =
                    new StringBuilder("It will not run until these are settled, in the file or with --force and:");
            draft.open()
                    .forEach(question -> open.append(Text.safe("  --answer " + question.key() + "=" + question.shown())
                                    .replaceFirst("^", "\n"))
                            .append("\n      ")
                            .append(Text.safe(question.text())));
            return open.toString();
        }
        try {
            Checked checked = Checked.of(draft.text(), draft.sources());
            int warnings = checked.warnings().size();
            return "It runs as it stands, on " + Text.people(checked.flow().people()) + " over "
                    + Text.count(checked.flow().waves().size() - 1L, "wave", "waves") + " after the baseline"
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
    private static String pathFrom(Path folder, Path data) throws IOException {
        Path absolute =
                requireNonNull(data.toAbsolutePath().getParent()).toRealPath().resolve(data.getFileName());
        boolean near = absolute.startsWith(Objects.requireNonNullElse(folder.getParent(), folder));
        return (near ? folder.relativize(absolute) : absolute).toString();
    }
}

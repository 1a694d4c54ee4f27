package tauflow.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Limits;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.input.table.Request;

/** Finds the files that a name with <code>{wave}</code> stands for, and gives each its wave. */
@Internal
public final class DataFiles {
    private DataFiles() {}

    /** Each file, and in the place of a template all that match it, in order of their waves. */
    public static List<Path> expand(List<Path> named) {
        List<Path> files = named.stream()
                .flatMap(path ->
                        Template.is(path.toString()) && !Files.exists(path) ? matching(path).stream() : Stream.of(path))
                .toList();
        if (files.size() > Limits.TABLES) {
            throw new UsageException("data names " + files.size() + " files, above the limit of " + Limits.TABLES
                    + ". Stack some of them first.");
        }
        return files;
    }

    /** With a column for the wave, if the table has none and its file's name gives it. */
    static Table withWave(Table table, Request request) {
        String column = request.waveColumn();
        String fileName = request.file();
        String name = fileName.substring(Math.max(fileName.lastIndexOf('/'), fileName.lastIndexOf('\\')) + 1);
        OptionalInt wave = request.options().waveInName().stream()
                .flatMapToInt(template -> Template.wave(template, name).stream())
                .findFirst();
        if (column == null || wave.isEmpty() || table.field(column).isPresent()) {
            return table;
        }
        Field waves = new Field(column, List.of(Cell.of(wave.getAsInt())), new int[table.rows()], Map.of());
        return table.with(
                Stream.concat(table.fields().stream(), Stream.of(waves)).toList(), table.warnings());
    }

    private static List<Path> matching(Path template) {
        String name = String.valueOf(template.getFileName());
        Path folder = template.resolveSibling("");
        String shown = Text.safe(template.toString());
        if (Template.is(folder.toString())) {
            throw new UsageException("data: " + shown + " has " + Template.WAVE
                    + " in a folder's name. Put the files in one folder, with the wave in each one's name.");
        }
        ToIntFunction<Path> wave =
                file -> Template.wave(name, String.valueOf(file.getFileName())).orElse(-1);
        try (Stream<Path> files = Files.list(folder)) {
            List<Path> found = files.filter(file -> wave.applyAsInt(file) >= 0)
                    .sorted()
                    .sorted(Comparator.comparingInt(wave))
                    .toList();
            if (found.isEmpty()) {
                throw new DataException(
                        "No file is named like " + shown + ", with a number in the place of " + Template.WAVE + ".");
            }
            return found;
        } catch (IOException failure) {
            throw new DataException("Cannot look for " + shown + ": " + Tables.reason(folder, failure) + ".", failure);
        }
    }
}

package tauflow.cli.generate;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Wave;
import tauflow.error.UsageException;
import tauflow.synthetic.SyntheticCohort;

/** Writes a synthetic cohort as a long table, with the analysis file that reads it. */
@Internal
public final class GeneratedFiles {
    private static final String WEIGHT = "weight";
    private static final String EFFECT_FOREST = "model:\n  outcome: effect_forest\n";

    private GeneratedFiles() {}

    /** Writes the cohort at its usual size, and returns the analysis file. */
    public static Path write(SyntheticCohort kind, long seed, Path folder) {
        return write(kind, kind.generate(kind.people(), kind.waves(), seed), folder);
    }

    /** Writes NAME.csv and NAME.yaml, and returns the second. */
    public static Path write(SyntheticCohort kind, Cohort cohort, Path folder) {
        try {
            Files.createDirectories(folder);
            writeTable(cohort, folder.resolve(kind.label() + ".csv"));
            return Files.writeString(folder.resolve(kind.label() + ".yaml"), analysis(kind, cohort));
        } catch (IOException | UncheckedIOException failure) {
            throw new UsageException("cannot write the cohort into " + folder + ": " + failure, failure);
        }
    }

    private static void writeTable(Cohort cohort, Path file) throws IOException {
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(file)) {
            List<Column> baseline = new ArrayList<>(cohort.baseline());
            if (weighted(cohort)) {
                baseline.add(Column.numeric(WEIGHT, cohort.weights()));
            }
            csv.writeRecord(row("id", "wave", baseline, "alive", cohort.wave(0), Column::name));
            for (int person = 0; person < cohort.people(); person++) {
                writePerson(cohort, baseline, person, csv);
            }
        }
    }

    private static boolean weighted(Cohort cohort) {
        return Arrays.stream(cohort.weights()).anyMatch(weight -> weight != 1);
    }

    /** A row for each wave, up to the first at which the person is dead or has had the event. */
    private static void writePerson(Cohort cohort, List<Column> baseline, int person, CsvWriter csv) {
        Function<Column, String> cell =
                column -> Double.isNaN(column.values()[person]) ? "" : column.label(column.values()[person]);
        boolean ended = false;
        for (int j = 0; j <= cohort.lastWave() && !ended; j++) {
            boolean alive = cohort.wave(j).status()[person].alive();
            ended = !alive
                    || (cohort.protocol().event() && cohort.wave(j).outcome().values()[person] == 1);
            String id = Integer.toString(person + 1);
            csv.writeRecord(row(id, Integer.toString(j), baseline, alive ? "1" : "0", cohort.wave(j), cell));
        }
    }

    private static List<String> row(
            String id, String time, List<Column> baseline, String alive, Wave wave, Function<Column, String> cell) {
        List<String> row = new ArrayList<>(List.of(id, time));
        baseline.forEach(column -> row.add(cell.apply(column)));
        row.add(alive);
        wave.confounders().forEach(column -> row.add(cell.apply(column)));
        row.add(cell.apply(wave.exposure()));
        row.add(cell.apply(wave.outcome()));
        return row;
    }

    private static String analysis(SyntheticCohort kind, Cohort cohort) {
        Wave first = cohort.wave(0);
        String columns = """
                # A synthetic cohort: none of these people exist.
                name: %1$s
                data: %1$s.csv
                columns:
                  id: id
                  wave: wave
                  alive: alive
                  baseline: %2$s
                  confounders: %3$s
                  exposure: %4$s
                  outcome: %5$s
                """.formatted(
                        kind.label(),
                        cohort.baseline().stream().map(Column::name).toList(),
                        first.confounders().stream().map(Column::name).toList(),
                        first.exposure().name(),
                        first.outcome().name());
        Sensitivity sensitivity = kind.sensitivity();
        String values = Arrays.stream(Sensitivity.Parameter.values())
                .filter(sensitivity::sets)
                .map(p -> "  " + p.key() + ": "
                        + sensitivity.belief(p).at(1).prior().mean() + "\n")
                .collect(Collectors.joining());
        return columns
                + (weighted(cohort) ? "  weight: " + WEIGHT + "\n" : "")
                + settings(kind)
                + RegimeSettings.yaml(kind.question(), cohort.protocol())
                + (values.isEmpty() ? "" : "sensitivity:\n" + values);
    }

    /** What the cohort was made to show. */
    private static String settings(SyntheticCohort kind) {
        return switch (kind) {
            case WIDOWHOOD, WIDOWHOOD_MNAR, NORMAL, T3, NO_OVERLAP, LARGE, PRESSURE, TRIAL, DOSE -> "";
            case GAPS -> "policies:\n  skipped_item: impute\n  return_after_miss: impute\n";
            case FRAIL_DROPOUTS -> "model:\n  survival_after_dropout: observed\n";
            case SUBGROUPS -> EFFECT_FOREST + "subgroups: [sex, {age: [65]}]\n";
            case SKEWED -> "model:\n  errors: mixture\n";
            case WAVY -> "model:\n  preset: recommended\n";
            case EVENTS -> "model:\n  outcome_type: event\n";
            case SURVEY_WEIGHTS, BINARY, STEEP_EFFECT -> EFFECT_FOREST;
            case LASTING -> EFFECT_FOREST + "estimand:\n  onset: 1\n";
        };
    }
}

package tauflow.report.tables;

import static tauflow.results.Sentences.count;

import java.util.ArrayList;
import java.util.List;
import tauflow.api.Internal;
import tauflow.cohort.Flow;
import tauflow.results.Sentences;

/** What became of the file's people and values. A table with nothing to say has no rows. */
@Internal
public record CohortTables(Flow flow) {
    public Tabulation waves() {
        boolean binary = flow.waves().stream().anyMatch(wave -> wave.newlyExposed() > 0)
                || !flow.exposure().exposedAs().isEmpty();
        int columns = binary ? 7 : 6;
        List<String> headings = List.of("Wave", "Alive", "Seen", "Dropped out", "Dead", "Unknown", "Newly exposed");
        return new Tabulation(
                "People at each wave",
                1,
                headings.subList(0, columns),
                flow.waves().stream()
                        .map(wave -> List.of(
                                        Sentences.wave(wave.wave(), wave.label()),
                                        count(wave.alive()),
                                        count(wave.seen()),
                                        count(wave.droppedOut()),
                                        count(wave.dead()),
                                        count(wave.unknown()),
                                        count(wave.newlyExposed()))
                                .subList(0, columns))
                        .toList());
    }

    /** The exposure's values, the blanks, and the waves that people attended in vain. */
    public List<Tabulation> values() {
        return List.of(exposure(), blanks(), personWaves());
    }

    private Tabulation exposure() {
        Tabulation table = new Tabulation("How the exposure was read", 2, "Taken as", "Value", "Person-waves");
        flow.exposure().exposed().forEach(value -> table.row("exposed", value.value(), count(value.personWaves())));
        flow.exposure().unexposed().forEach(value -> table.row("unexposed", value.value(), count(value.personWaves())));
        return table;
    }

    private Tabulation blanks() {
        List<Flow.WaveCount> waves = flow.waves().size() <= Tabulation.MOST_WAVES ? flow.waves() : List.of();
        List<String> headings = new ArrayList<>(List.of("Column", "Blanks"));
        waves.forEach(wave -> headings.add("Wave " + wave.wave()));
        List<List<String>> rows = new ArrayList<>();
        for (Flow.Blanks column : flow.blanks()) {
            List<Integer> counts = column.byWave();
            List<String> row = new ArrayList<>(List.of(
                    column.column(), count(counts.stream().mapToInt(n -> n).sum())));
            waves.forEach(wave -> row.add(wave.wave() < counts.size() ? count(counts.get(wave.wave())) : ""));
            rows.add(row);
        }
        return new Tabulation("Blanks among the people who attended", 1, headings, rows);
    }

    private Tabulation personWaves() {
        Flow.PersonWaves all = flow.personWaves();
        Tabulation table = new Tabulation("Waves that people attended", 1, "Step", "Person-waves");
        if (all.attended() > 0) {
            table.row("Attended", count(all.attended()));
            all.unused().forEach(lost -> table.row("Unused: " + lost.reason(), count(lost.personWaves())));
            table.row("Used", count(all.used()));
        }
        return table;
    }
}

package tauflow.report.tables;

import static tauflow.results.Sentences.count;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import tauflow.api.Internal;
import tauflow.cohort.Flow;
import tauflow.results.Sentences;

/** What became of the file's people and values. A table that does not apply has no rows. */
@Internal
public record CohortTables(Flow flow) {
    public Tabulation people() {
        Tabulation people = new Tabulation("From the file to the cohort", 1, "Step", "People");
        people.row("Read", count(flow.read()));
        flow.exclusions()
                .forEach(exclusion -> people.row("Excluded: " + exclusion.reason(), count(exclusion.people())));
        people.row("Analysed", count(flow.people()));
        return people;
    }

    public Tabulation waves() {
        Map<String, ToIntFunction<Flow.WaveCount>> columns = states();
        if (any(Flow.WaveCount::newlyExposed) || !flow.exposure().exposedAs().isEmpty()) {
            columns.put("Newly exposed", Flow.WaveCount::newlyExposed);
        }
        return byWave("People at each wave", flow.waves(), columns);
    }

    /** A table for each arm of a single assignment. */
    public List<Tabulation> arms() {
        return Objects.requireNonNullElse(flow.arms(), List.<Flow.ArmFlow>of()).stream()
                .map(arm -> byWave("People at each wave, in the arm “" + arm.arm() + "”", arm.waves(), states()))
                .toList();
    }

    private Map<String, ToIntFunction<Flow.WaveCount>> states() {
        Map<String, ToIntFunction<Flow.WaveCount>> columns = new LinkedHashMap<>();
        if (flow.anyDeath()) {
            columns.put("Alive", Flow.WaveCount::alive);
        }
        columns.put("Seen", wave -> wave.seen() - wave.away());
        if (any(Flow.WaveCount::away)) {
            columns.put("Missed, came back", Flow.WaveCount::away);
        }
        columns.put("Dropped out", Flow.WaveCount::droppedOut);
        if (flow.anyDeath()) {
            columns.put("Dead", Flow.WaveCount::dead);
        }
        if (flow.anyDeath() || any(Flow.WaveCount::unknown)) {
            columns.put("Unknown", Flow.WaveCount::unknown);
        }
        if (any(Flow.WaveCount::notDue)) {
            columns.put("Not due", Flow.WaveCount::notDue);
        }
        if (any(Flow.WaveCount::events)) {
            columns.put("Had the event", Flow.WaveCount::events);
        }
        return columns;
    }

    private static Tabulation byWave(
            String caption, List<Flow.WaveCount> waves, Map<String, ToIntFunction<Flow.WaveCount>> columns) {
        return new Tabulation(
                caption,
                1,
                Tabulation.cells("Wave", columns.keySet(), heading -> heading),
                waves.stream()
                        .map(wave -> Tabulation.cells(
                                Sentences.wave(wave.wave(), wave.label()),
                                columns.values(),
                                column -> count(column.applyAsInt(wave))))
                        .toList());
    }

    private boolean any(ToIntFunction<Flow.WaveCount> count) {
        return flow.waves().stream().mapToInt(count).anyMatch(people -> people > 0);
    }

    /** The tables that were joined, the exposure's values, the blanks, and the attended waves that were not used. */
    public List<Tabulation> values() {
        return List.of(
                tables(),
                exposure(),
                byColumn("Blanks among the people who attended", "Blanks", flow.blanks()),
                byColumn("Values imputed, those of missed waves included", "Imputed", flow.imputed()),
                personWaves());
    }

    private Tabulation tables() {
        Tabulation table = new Tabulation("The tables that were joined", 1, "Table", "People in it", "Only in others");
        Objects.requireNonNullElse(flow.tables(), List.<Flow.TableCount>of())
                .forEach(one -> table.row(one.table(), count(one.people()), count(one.absent())));
        return table;
    }

    private Tabulation exposure() {
        Tabulation table = new Tabulation("How the exposure was read", 2, "Taken as", "Value", "Person-waves");
        flow.exposure().exposed().forEach(value -> table.row("exposed", value.value(), count(value.personWaves())));
        flow.exposure().unexposed().forEach(value -> table.row("unexposed", value.value(), count(value.personWaves())));
        return table;
    }

    private Tabulation byColumn(String caption, String total, List<Flow.Blanks> columns) {
        List<Flow.WaveCount> waves = flow.waves().size() <= Tabulation.MOST_WAVES ? flow.waves() : List.of();
        List<String> headings = new ArrayList<>(List.of("Column", total));
        waves.forEach(wave -> headings.add("Wave " + wave.wave()));
        List<List<String>> rows = new ArrayList<>();
        for (Flow.Blanks column : columns) {
            List<Integer> counts = column.byWave();
            List<String> row = new ArrayList<>(List.of(
                    column.column(), count(counts.stream().mapToInt(n -> n).sum())));
            waves.forEach(wave -> row.add(wave.wave() < counts.size() ? count(counts.get(wave.wave())) : ""));
            rows.add(row);
        }
        return new Tabulation(caption, 1, headings, rows);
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

package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;

/** Who was read, who was left out, and what became of the rest. */
final class CohortFlow {
    private static final List<Fate> FATES = List.of(
            new Fate("seen", "Seen", Colours.BLUE),
            new Fate("dropped_out", "Dropped out", Colours.ORANGE),
            new Fate("unknown", "Status unknown", Colours.INK),
            new Fate("dead", "Dead", Colours.PALE));

    private CohortFlow() {}

    static void addTo(Page page, Result result) {
        JsonNode cohort = result.at("/cohort");
        page.section("Cohort");
        Grid people = new Grid("From the file to the cohort", 1, "Step", "People");
        people.row("Read", Words.count(cohort.path("read")));
        for (JsonNode exclusion : cohort.path("exclusions")) {
            people.row("Excluded: " + exclusion.path("reason").asText(), Words.count(exclusion.path("people")));
        }
        people.row("Analysed", Words.count(cohort.path("people")));
        people.addTo(page);
        page.figure(
                Size.FULL,
                List.of(chart(cohort.path("waves"))),
                "Wave 0 is the baseline. Dropouts are alive but no longer seen; the dead include earlier dropouts.");
        Grid waves = new Grid(
                "People at each wave",
                1,
                "Wave",
                "Alive",
                "Seen",
                "Dropped out",
                "Status unknown",
                "Dead",
                "Newly exposed");
        for (JsonNode wave : cohort.path("waves")) {
            waves.row(
                    Words.wave(wave),
                    Words.count(wave.path("alive")),
                    Words.count(wave.path("seen")),
                    Words.count(wave.path("dropped_out")),
                    Words.count(wave.path("unknown")),
                    Words.count(wave.path("dead")),
                    Words.count(wave.path("newly_exposed")));
        }
        waves.addTo(page);
        addPolicies(page, cohort.path("policies"));
    }

    private static void addPolicies(Page page, JsonNode policies) {
        Grid table = new Grid("Rules applied to irregular records", 2, "Policy", "Choice", "People");
        boolean any = false;
        for (Map.Entry<String, JsonNode> policy : policies.properties()) {
            JsonNode people = policy.getValue().path("people");
            if (people.asInt() > 0) {
                table.row(policy.getKey(), policy.getValue().path("choice").asText(), Words.count(people));
                any = true;
            }
        }
        if (any) {
            table.addTo(page);
        }
    }

    private static Chart chart(JsonNode waves) {
        double[] below = new double[waves.size()];
        List<Series> series = new ArrayList<>();
        for (Fate fate : FATES) {
            List<Datum> bars = new ArrayList<>();
            for (int k = 0; k < below.length; k++) {
                int people = waves.path(k).path(fate.field()).asInt();
                if (people > 0) {
                    bars.add(new Datum(waves.path(k).path("wave").asInt(), people, below[k], below[k] + people));
                    below[k] += people;
                }
            }
            series.add(new Series(fate.name(), Mark.BARS, fate.colour(), 0.3, bars));
        }
        return new Chart(
                "cohort", "The cohort by wave", Words.waveAxis(waves), Axis.fromZero("People", series), series);
    }

    private record Fate(String field, String name, String colour) {}
}

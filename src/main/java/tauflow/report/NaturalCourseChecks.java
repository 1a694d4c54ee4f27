package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tauflow.cohort.Text;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.results.Json;

/** The cohort as observed, against the cohort as its models simulate it. */
final class NaturalCourseChecks {
    private static final double NORMAL_975 = 1.96;

    private NaturalCourseChecks() {}

    static void addTo(Page page, Result result) {
        List<Chart> panels = new ArrayList<>();
        Map<String, Integer> counts = new HashMap<>();
        for (JsonNode check : result.at("/checks/natural_course")) {
            String quantity = check.path("quantity").asText();
            int nth = counts.merge(quantity, 1, Integer::sum);
            String number = nth > 1 || quantity.equals("confounder") ? "-" + nth : "";
            panels.add(panel(result, "natural-course-" + quantity.replace('_', '-') + number, check));
        }
        if (panels.isEmpty()) {
            return;
        }
        page.subsection("Natural course");
        page.figure(
                Size.THIRD,
                panels,
                "The models simulate the cohort with exposure left to its own model, and should reproduce the data. Bars are 95% confidence intervals of what was observed, and the shading is the simulation's 95% credible interval. No sensitivity parameter"
                        + (result.weighted() ? " or survey weight" : "") + " enters this check."
                        + (counts.containsKey("survival_after_dropout") ? afterDropout(result) : ""));
    }

    private static String afterDropout(Result result) {
        return result.at("/provenance/settings/model/survival_after_dropout")
                        .asText()
                        .equals("observed")
                ? " Survival after dropout has a model of its own."
                : " No model was fitted to survival after dropout, so that panel tests an assumption.";
    }

    private static Chart panel(Result result, String id, JsonNode check) {
        boolean share = check.path("share").asBoolean();
        JsonNode waves = check.path("waves");
        List<Datum> observed = new ArrayList<>();
        for (JsonNode wave : waves) {
            double value = Json.number(wave.path("observed"));
            double error = Json.number(wave.path("standard_error"));
            double reach = Double.isFinite(error) ? NORMAL_975 * error : 0;
            observed.add(new Datum(
                    wave.path("wave").asInt(),
                    value,
                    share ? Math.max(0, value - reach) : value - reach,
                    share ? Math.min(1, value + reach) : value + reach));
        }
        List<Datum> simulated = Words.byWave(waves, "simulated");
        if (simulated.size() == 1) {
            // A band needs some width.
            double wave = simulated.get(0).x();
            JsonNode only = waves.at("/0/simulated");
            simulated = List.of(Words.datum(wave - 0.25, only), Words.datum(wave + 0.25, only));
        }
        List<Series> series = List.of(
                new Series("Simulated", Mark.BAND, Colours.BLUE, simulated),
                new Series("Observed", Mark.DOTS, Colours.INK, observed));
        String label = Text.brief(check.path("label").asText());
        String amongSeen = share ? "Share of those seen" : "Mean among those seen";
        Names names = switch (check.path("quantity").asText()) {
            case "survival" -> new Names("Survival", "Share alive");
            case "survival_after_dropout" ->
                new Names("Survival after dropout", "Share of earlier dropouts who live through the wave");
            case "response" -> new Names("Response", "Share seen, of the living seen the wave before");
            case "exposure" -> new Names("Exposure: " + label, amongSeen);
            case "outcome" -> new Names("Outcome: " + label, amongSeen);
            default -> new Names("Confounder: " + label, amongSeen);
        };
        // Short chains fail checks by chance, so only a complete version is judged.
        String verdict = result.complete() && check.path("misfit").asBoolean() ? " (poor fit)" : "";
        return new Chart(id, names.title() + verdict, Words.waveAxis(waves), Axis.over(names.axis(), series), series);
    }

    private record Names(String title, String axis) {}
}

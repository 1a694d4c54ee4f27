package tauflow.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import tauflow.cohort.Text;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.results.CheckResults;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/** The cohort as observed, against the cohort as its models simulate it. */
final class NaturalCourseChecks {
    private static final double NORMAL_975 = 1.96;

    private NaturalCourseChecks() {}

    static void addTo(Page page, SummaryView result) {
        List<Chart> panels = new ArrayList<>();
        Map<String, Integer> counts = new HashMap<>();
        for (CheckResults.NaturalCourse check : result.checks().naturalCourse()) {
            String quantity = check.quantity().name().toLowerCase(Locale.ROOT);
            int nth = counts.merge(quantity, 1, Integer::sum);
            String number = nth > 1 || quantity.equals("confounder") ? "-" + nth : "";
            if (check.misfit() || !check.share() || check.waves().stream().anyMatch(wave -> wave.observed() < 1)) {
                panels.add(panel(result, "natural-course-" + quantity.replace('_', '-') + number, check));
            }
        }
        if (panels.isEmpty()) {
            return;
        }
        page.subsection("Natural course");
        page.figure(
                PlotSize.THIRD,
                panels,
                "The models simulate the cohort with exposure left to its own model, and should reproduce the data. Bars are 95% confidence intervals of what was observed, and the shading is the simulation's 95% credible interval. No sensitivity parameter"
                        + (result.weighted() ? " or survey weight" : "") + " enters this check."
                        + (counts.containsKey("survival_after_dropout") ? afterDropout(result) : ""));
    }

    private static String afterDropout(SummaryView result) {
        return result.plan().followsDropouts()
                ? " Survival after dropout has a model of its own."
                : " Survival after dropout has no model of its own, so that panel tests an assumption.";
    }

    private static Chart panel(SummaryView result, String id, CheckResults.NaturalCourse check) {
        boolean share = check.share();
        List<CheckResults.CoursePoint> waves = check.waves();
        List<Datum> observed = new ArrayList<>();
        for (CheckResults.CoursePoint wave : waves) {
            double value = wave.observed();
            double error = wave.standardError();
            double reach = Double.isFinite(error) ? NORMAL_975 * error : 0;
            observed.add(new Datum(
                    wave.wave(),
                    value,
                    share ? Math.max(0, value - reach) : value - reach,
                    share ? Math.min(1, value + reach) : value + reach));
        }
        List<Datum> simulated =
                PlotData.byWave(waves, CheckResults.CoursePoint::wave, CheckResults.CoursePoint::simulated);
        if (simulated.size() == 1) {
            // A band needs some width.
            double wave = simulated.get(0).x();
            Estimate only = waves.get(0).simulated();
            simulated = List.of(PlotData.datum(wave - 0.25, only), PlotData.datum(wave + 0.25, only));
        }
        List<Series> series = List.of(
                new Series("Simulated", Mark.BAND, Colours.BLUE, simulated),
                new Series("Observed", Mark.DOTS, Colours.INK, observed));
        String label = Text.brief(check.label());
        String amongSeen = share ? "Share of those seen" : "Mean among those seen";
        Names names = switch (check.quantity()) {
            case SURVIVAL -> new Names("Survival", label.equals("Alive") ? "Share alive" : label);
            case SURVIVAL_AFTER_DROPOUT ->
                new Names("Survival after dropout", "Share of earlier dropouts who live through the wave");
            case RESPONSE -> new Names("Being seen", "Share seen, of the living seen the wave before");
            case EXPOSURE -> new Names("Exposure: " + label, amongSeen);
            case OUTCOME -> new Names("Outcome: " + label, result.event() ? "Risk" : amongSeen);
            case CONFOUNDER -> new Names("Confounder: " + label, amongSeen);
        };
        // Short chains fail checks by chance, so only a complete version is judged.
        String verdict = result.complete() && check.misfit() ? " (poor fit)" : "";
        return new Chart(
                id,
                names.title() + verdict,
                PlotData.waveAxis(waves, CheckResults.CoursePoint::wave),
                Axis.over(names.axis(), series),
                series);
    }

    private record Names(String title, String axis) {}
}

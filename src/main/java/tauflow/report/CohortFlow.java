package tauflow.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import tauflow.cohort.Flow;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.report.tables.CohortTables;
import tauflow.report.tables.Tabulation;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** Who was read, who was left out, and what became of the rest. */
final class CohortFlow {
    private static final List<Category> CATEGORIES = List.of(
            new Category(wave -> wave.seen() - wave.away(), "Seen", Colours.BLUE),
            new Category(Flow.WaveCount::away, "Missed, came back", Colours.SKY),
            new Category(Flow.WaveCount::droppedOut, "Dropped out", Colours.ORANGE),
            new Category(Flow.WaveCount::unknown, "Status unknown", Colours.INK),
            new Category(Flow.WaveCount::events, "Had the event", Colours.VERMILION),
            new Category(Flow.WaveCount::dead, "Dead", Colours.PALE),
            new Category(Flow.WaveCount::notDue, "Not due", Colours.GREY));

    private CohortFlow() {}

    static void addTo(Page page, SummaryView result) {
        Flow cohort = result.cohort();
        page.section("Cohort");
        CohortTables tables = new CohortTables(cohort);
        page.table(tables.people());
        page.figure(
                PlotSize.FULL,
                List.of(chart(cohort.waves())),
                "Wave 0 is the baseline"
                        + (result.timeline().timed()
                                ? ", at " + result.timeline().name(0)
                                        + ", and the tables give each wave's time in brackets. "
                                : ". ")
                        + (cohort.anyDeath()
                                ? "Dropouts are alive but no longer seen; the dead include earlier dropouts."
                                : "No death was recorded.")
                        + (cohort.waves().stream().anyMatch(wave -> wave.away() > 0)
                                ? " Those who missed a wave and came back stay in the analysis, with their values imputed."
                                : "")
                        + (cohort.waves().stream().anyMatch(wave -> wave.events() > 0)
                                ? " Those who have had the event are in no other count."
                                : "")
                        + (cohort.asOf() == null
                                ? ""
                                : " The data are as of " + cohort.asOf()
                                        + ", and people whose time for a wave had not passed by then are not due."));
        page.table(tables.waves());
        tables.arms().forEach(page::table);
        tables.values().forEach(page::table);
        addPolicies(page, cohort.policies());
    }

    private static void addPolicies(Page page, List<Flow.PolicyCount> policies) {
        Tabulation table = new Tabulation("Rules applied to irregular records", 2, "Policy", "Choice", "People");
        policies.stream()
                .filter(policy -> policy.people() > 0)
                .forEach(policy -> table.row(policy.policy(), policy.choice(), Sentences.count(policy.people())));
        page.table(table);
    }

    private static Chart chart(List<Flow.WaveCount> waves) {
        double[] below = new double[waves.size()];
        List<Series> series = new ArrayList<>();
        for (Category category : CATEGORIES) {
            List<Datum> bars = new ArrayList<>();
            for (int k = 0; k < below.length; k++) {
                int people = category.count().applyAsInt(waves.get(k));
                if (people > 0) {
                    bars.add(new Datum(waves.get(k).wave(), people, below[k], below[k] + people));
                    below[k] += people;
                }
            }
            series.add(new Series(category.name(), Mark.BARS, category.colour(), 0.3, bars));
        }
        return new Chart(
                "cohort",
                "The cohort by wave",
                PlotData.waveAxis(waves, Flow.WaveCount::wave),
                Axis.fromZero("People", series),
                series);
    }

    private record Category(ToIntFunction<Flow.WaveCount> count, String name, String colour) {}
}

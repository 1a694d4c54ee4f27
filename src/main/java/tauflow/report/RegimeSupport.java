package tauflow.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import tauflow.cohort.Text;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.report.tables.Tabulation;
import tauflow.results.RegimeResults;
import tauflow.results.RegimeResults.Support;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** How far each regime stays within what the cohort did. */
final class RegimeSupport {
    private RegimeSupport() {}

    static void addTo(Page page, SummaryView result) {
        Map<String, RegimeResults.Course> courses = result.findings().regimes().stream()
                .collect(Collectors.toMap(RegimeResults.Course::name, course -> course));
        if (courses.values().stream().allMatch(course -> course.support().isEmpty())) {
            return;
        }
        page.subsection("Support");
        List<Chart> charts = new ArrayList<>();
        List<List<RegimeResults.Course>> groups = EffectSections.groups(result.comparison()).stream()
                .map(group -> group.stream().map(courses::get).toList())
                .toList();
        for (int k = 0; k < groups.size() && groups.get(k).get(0).support().size() > 1; k++) {
            String number = k == 0 ? "" : "-" + (k + 1);
            List<RegimeResults.Course> group = groups.get(k);
            charts.add(chart(
                    "support-followers" + number, "Followed it so far", "People seen", group, Support::followers));
            charts.add(chart(
                    "support-changed" + number,
                    "Exposure changed",
                    "Share of the living (%)",
                    group,
                    wave -> 100 * wave.changed()));
            charts.add(chart(
                    "support-unsupported" + number,
                    "Changed to a rare exposure",
                    "Share of the living (%)",
                    group,
                    wave -> 100 * wave.unsupported()));
        }
        page.paragraph(
                "Followers are real people whose exposures so far were all the regime's. The shares are of pseudo-people: those whose exposure the regime changed, and those whom it gave one that people like them almost never have. With few followers, or many such changes, a regime's course rests on the models more than on the data.");
        page.figure(PlotSize.THIRD, charts, "The support for each regime, at the waves where it sets the exposure.");
        Tabulation table = new Tabulation(
                "Support for each regime",
                1,
                "Regime",
                "Followers at first",
                "Followers to the end",
                "Changed, at most",
                "Changed to a rare exposure, at most");
        for (RegimeResults.Course regime : result.findings().regimes()) {
            List<Support> waves = regime.support();
            if (!waves.isEmpty()) {
                table.row(
                        Text.brief(regime.title()),
                        followers(waves.get(0)),
                        followers(waves.get(waves.size() - 1)),
                        most(waves, Support::changed),
                        most(waves, Support::unsupported));
            }
        }
        page.table(table);
        result.comparison().regimes().stream()
                .filter(arm -> arm.scarce() != null)
                .forEach(arm -> page.paragraph("Of the rules of “" + result.title(arm.name()) + "”, that for "
                        + result.labels(List.of(requireNonNull(arm.scarce())))
                        + " is the one that the fewest people followed."));
    }

    private static String followers(Support wave) {
        return Sentences.count(wave.followers())
                + (wave.clusters() == null ? "" : " in " + Text.count(wave.clusters(), "cluster", "clusters"));
    }

    private static String most(List<Support> waves, ToDoubleFunction<Support> share) {
        return Words.percent(
                waves.stream().mapToDouble(share).filter(Double::isFinite).max().orElse(Double.NaN));
    }

    private static Chart chart(
            String id, String title, String label, List<RegimeResults.Course> group, ToDoubleFunction<Support> value) {
        List<Series> series = new ArrayList<>();
        for (RegimeResults.Course regime : group) {
            List<Datum> data = regime.support().stream()
                    .map(wave -> Datum.at(wave.wave(), value.applyAsDouble(wave)))
                    .toList();
            series.add(new Series(
                    Text.brief(regime.title()),
                    Mark.BAND,
                    EffectPlots.colour(series.size(), series.size() == group.size() - 1),
                    data));
        }
        return new Chart(
                id,
                title,
                PlotData.waveAxis(group.get(0).support(), Support::wave),
                Axis.fromZero(label, series),
                series);
    }
}

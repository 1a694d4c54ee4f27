package tauflow.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import tauflow.causal.Checks;
import tauflow.causal.Outline;
import tauflow.cohort.Text;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.plot.Series.Mark;
import tauflow.report.tables.Tabulation;
import tauflow.results.CheckResults.Imputation;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** Imputed values beside observed ones. */
final class ImputationSection {
    private static final int MOST_PANELS = 12;
    private static final int MOST_ROWS = 40;
    private static final double DODGE = 0.12;

    private ImputationSection() {}

    static void addTo(Page page, SummaryView result) {
        List<Imputation> all = result.checks().imputed();
        if (all.isEmpty()) {
            return;
        }
        page.subsection("Imputed values");
        page.paragraph(
                "The two need not agree: people with blanks may differ in what else is known of them, and the imputations follow that. A gap that nothing recorded would explain is a reason to doubt the models. No group of fewer than "
                        + Checks.FEWEST_PEOPLE + " people is shown.");
        Map<String, List<Imputation>> byColumn = all.stream()
                .filter(one -> !one.subject().baseline() && one.subject().statistic() != Outline.Imputed.Statistic.SD)
                .collect(Collectors.groupingBy(ImputationSection::name, LinkedHashMap::new, Collectors.toList()));
        List<Chart> panels = new ArrayList<>();
        byColumn.entrySet().stream()
                .limit(MOST_PANELS)
                .forEach(column -> panels.add(panel(panels.size() + 1, column.getKey(), column.getValue())));
        page.figure(
                PlotSize.THIRD,
                panels,
                "Observed values, and imputed ones with the 95% credible interval of their summary.");
        Tabulation table = new Tabulation(
                "Observed and imputed values"
                        + (all.size() > MOST_ROWS ? ": the first " + MOST_ROWS + " rows of summary.json's" : ""),
                2,
                "Summary",
                "Wave",
                "People observed",
                "Observed",
                "People imputed",
                "Imputed (95% interval)",
                "R-hat");
        for (Imputation one : all.subList(0, Math.min(MOST_ROWS, all.size()))) {
            Outline.Imputed observed = one.subject();
            int decimals = Sentences.decimals(one.imputed().sd());
            table.row(
                    name(one),
                    observed.baseline() ? "baseline" : Integer.toString(observed.wave()),
                    Sentences.count(observed.observedPeople()),
                    Sentences.fixed(observed.observed(), decimals),
                    Sentences.count(observed.imputedPeople()),
                    Sentences.estimate(one.imputed(), decimals),
                    Sentences.fixed(one.rhat(), 2));
        }
        page.table(table);
    }

    private static String name(Imputation one) {
        String column = Text.brief(one.subject().column());
        return switch (one.subject().statistic()) {
            case MEAN -> "Mean " + column;
            case SD -> "SD of " + column;
            case SHARE ->
                "Share with " + column + " = " + Text.brief(one.subject().level());
        };
    }

    private static Chart panel(int number, String name, List<Imputation> waves) {
        ToIntFunction<Imputation> wave = one -> one.subject().wave();
        List<Series> series = List.of(
                new Series(
                        "Observed",
                        Mark.SQUARES,
                        Colours.INK,
                        -DODGE,
                        waves.stream()
                                .map(one -> Datum.at(
                                        one.subject().wave(), one.subject().observed()))
                                .toList()),
                new Series(
                        "Imputed",
                        Mark.DOTS,
                        Colours.VERMILION,
                        DODGE,
                        PlotData.byWave(waves, wave, Imputation::imputed)));
        return new Chart("imputed-" + number, name, PlotData.waveAxis(waves, wave), Axis.over(name, series), series);
    }
}

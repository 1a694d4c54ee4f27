package tauflow.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import tauflow.cohort.BaselineTable;
import tauflow.cohort.BaselineTable.Figures;
import tauflow.cohort.BaselineTable.Line;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;
import tauflow.report.markup.Markup;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** The table with which a paper describes its cohort. Results stored before release 0.3 have none. */
final class BaselineSection {
    private static final String WITHHELD = "–";

    private final BaselineTable table;
    private final boolean grouped;
    private final Markup html = new Markup();

    private BaselineSection(BaselineTable table) {
        this.table = table;
        grouped = table.groups().size() > 1;
    }

    static void addTo(Page page, SummaryView result) {
        BaselineTable table = result.cohort().baseline();
        if (table != null && !table.lines().isEmpty()) {
            BaselineSection section = new BaselineSection(table);
            page.section("Baseline");
            page.add(section.table());
            page.paragraph(section.notes(result.summary().estimand() != null && result.weighted()), "footnote");
        }
    }

    private Markup table() {
        String caption = "The cohort at wave 0" + (grouped ? ", by " + table.grouping() : "");
        HtmlTable.open(html, caption, "baseline").element("th", "Characteristic", "scope", "col");
        for (BaselineTable.Group group : table.groups()) {
            html.open("th", "scope", "col", "class", "number")
                    .text(group.name() + " ")
                    .element("small", "n = " + Sentences.count(group.people()))
                    .close("th");
        }
        if (grouped) {
            html.element("th", "SMD", "scope", "col", "class", "number");
        }
        html.close("tr").close("thead");
        List<Line> lines = table.lines();
        for (int k = 0; k < lines.size(); k++) {
            Line line = lines.get(k);
            if (k == 0 || !lines.get(k - 1).variable().equals(line.variable())) {
                (k == 0 ? html : html.close("tbody")).open("tbody");
                if (line.kind().equals(Line.LEVEL)) {
                    String width = Integer.toString(table.groups().size() + (grouped ? 2 : 1));
                    html.open("tr")
                            .element("th", line.variable() + ", n (%)", "scope", "rowgroup", "colspan", width)
                            .close("tr");
                }
            }
            row(line);
        }
        return html.close("tbody").close("table").close("div");
    }

    private void row(Line line) {
        boolean mean = line.kind().equals(Line.MEAN);
        String name = mean
                ? line.variable() + ", mean (SD)"
                : line.kind().equals(Line.LEVEL) ? line.level() : "missing, n (%)";
        html.open("tr").element("th", name, "scope", "row", "class", mean ? "words" : "level");
        int decimals = line.cells().stream()
                .flatMap(cell -> Stream.of(cell.mean(), cell.sd()))
                .filter(Objects::nonNull)
                .mapToInt(value -> Math.max(
                        0, BigDecimal.valueOf(value).stripTrailingZeros().scale()))
                .max()
                .orElse(0);
        for (int k = 0; k < line.cells().size(); k++) {
            HtmlTable.number(
                    html, figures(line.cells().get(k), table.groups().get(k).people(), decimals));
        }
        if (grouped) {
            HtmlTable.number(html, line.difference() == null ? WITHHELD : Sentences.fixed(line.difference(), 2));
        }
        html.close("tr");
    }

    private static String figures(Figures cell, int people, int decimals) {
        if (cell.count() != null) {
            return Sentences.count(cell.count()) + " (" + Sentences.fixed(100.0 * cell.count() / people, 1) + ")";
        }
        return cell.mean() == null || cell.sd() == null
                ? WITHHELD
                : Sentences.fixed(cell.mean(), decimals) + " (" + Sentences.fixed(cell.sd(), decimals) + ")";
    }

    private String notes(boolean weighted) {
        boolean withheld = table.lines().stream().anyMatch(line -> line.cells().contains(Figures.WITHHELD));
        return "The figures are of recorded values" + (weighted ? ", without the survey weights" : "")
                + ", and percentages are of the whole column."
                + (grouped
                        ? " SMD is the standardised mean difference before any adjustment"
                                + (table.groups().size() > 3
                                        ? ", between the two groups of known exposure that differ most."
                                        : ".")
                        : " It is not divided by exposure, as no two groups have " + Limits.PUBLIC_COUNT
                                + " people each.")
                + (withheld
                        ? " A dash withholds a figure for fewer than " + Limits.PUBLIC_COUNT
                                + " people, or one from which such a figure could be worked out."
                        : "")
                + (table.omitted() > 0
                        ? " There is no room for " + Text.count(table.omitted(), "more variable", "more variables")
                                + "."
                        : "");
    }
}

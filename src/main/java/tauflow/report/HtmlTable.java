package tauflow.report;

import java.util.List;
import tauflow.report.markup.Markup;
import tauflow.report.tables.Tabulation;

/** A table as HTML, whose first cell in each row is that row's header. */
final class HtmlTable {
    private HtmlTable() {}

    static Markup of(Tabulation table) {
        // It may scroll sideways on a phone, so the keyboard must reach it.
        Markup html = new Markup()
                .open("div", "class", "table", "tabindex", "0", "role", "group", "aria-label", table.caption());
        html.open("table").element("caption", table.caption()).open("thead").open("tr");
        for (int k = 0; k < table.headings().size(); k++) {
            html.element("th", table.headings().get(k), "scope", "col", "class", kind(table, k));
        }
        html.close("tr").close("thead").open("tbody");
        for (List<String> row : table.rows()) {
            html.open("tr").element("th", row.get(0), "scope", "row");
            for (int k = 1; k < row.size(); k++) {
                // On a phone, an estimate's interval goes whole onto a line of its own.
                String cell = row.get(k);
                int interval = k < table.wordColumns() ? -1 : cell.indexOf('(');
                html.open("td", "class", kind(table, k)).text(interval < 0 ? cell : cell.substring(0, interval));
                if (interval >= 0) {
                    html.element("span", cell.substring(interval));
                }
                html.close("td");
            }
            html.close("tr");
        }
        return html.close("tbody").close("table").close("div");
    }

    private static String kind(Tabulation table, int column) {
        return column < table.wordColumns() ? "words" : "number";
    }
}

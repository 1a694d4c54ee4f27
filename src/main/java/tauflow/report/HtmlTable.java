package tauflow.report;

import java.util.List;
import tauflow.report.markup.Markup;
import tauflow.report.tables.Tabulation;

/** A table as HTML, whose first cell in each row is that row's header. */
final class HtmlTable {
    private HtmlTable() {}

    static Markup of(Tabulation table) {
        return of(table, "");
    }

    /** @param style a class of the style sheet's, or none */
    static Markup of(Tabulation table, String style) {
        Markup html = open(new Markup(), table.caption(), style);
        for (int k = 0; k < table.headings().size(); k++) {
            html.element(
                    "th",
                    table.headings().get(k),
                    "scope",
                    "col",
                    "class",
                    k < table.wordColumns() ? "words" : "number");
        }
        html.close("tr").close("thead").open("tbody");
        for (List<String> row : table.rows()) {
            html.open("tr").element("th", row.get(0), "scope", "row");
            for (int k = 1; k < row.size(); k++) {
                if (k < table.wordColumns()) {
                    html.element("td", row.get(k), "class", "words");
                } else {
                    number(html, row.get(k));
                }
            }
            html.close("tr");
        }
        return html.close("tbody").close("table").close("div");
    }

    /** As far as its row of headings. It may scroll sideways on a phone, so the keyboard must reach it. */
    static Markup open(Markup html, String caption, String style) {
        return html.open(
                        "div",
                        "class",
                        ("table " + style).strip(),
                        "tabindex",
                        "0",
                        "role",
                        "group",
                        "aria-label",
                        caption)
                .open("table")
                .element("caption", caption)
                .open("thead")
                .open("tr");
    }

    /** On a phone, what is in brackets goes whole onto a line of its own. */
    static void number(Markup html, String cell) {
        int bracket = cell.indexOf('(');
        html.open("td", "class", "number").text(bracket < 0 ? cell : cell.substring(0, bracket));
        if (bracket >= 0) {
            html.element("span", cell.substring(bracket));
        }
        html.close("td");
    }
}

package tauflow.report;

import tauflow.report.markup.Markup;

/** A table, whose first cell in each row is that row's header. */
final class HtmlTable {
    private final Markup table = new Markup();
    private final int wordColumns;
    private boolean empty = true;

    /** @param wordColumns how many columns, from the left, hold words; the rest hold numbers */
    HtmlTable(String caption, int wordColumns, String... headings) {
        this.wordColumns = wordColumns;
        // It may scroll sideways on a phone, so the keyboard must reach it.
        table.open("div", "class", "table", "tabindex", "0", "role", "group", "aria-label", caption);
        table.open("table").element("caption", caption).open("thead").open("tr");
        for (int k = 0; k < headings.length; k++) {
            table.element("th", headings[k], "scope", "col", "class", kind(k));
        }
        table.close("tr").close("thead").open("tbody");
    }

    void row(String header, String... cells) {
        empty = false;
        table.open("tr").element("th", header, "scope", "row");
        for (int k = 0; k < cells.length; k++) {
            // On a phone, an estimate's interval goes whole onto a line of its own.
            int interval = k + 1 < wordColumns ? -1 : cells[k].indexOf('(');
            table.open("td", "class", kind(k + 1)).text(interval < 0 ? cells[k] : cells[k].substring(0, interval));
            if (interval >= 0) {
                table.element("span", cells[k].substring(interval));
            }
            table.close("td");
        }
        table.close("tr");
    }

    /** A table with no rows is left out. */
    void addTo(Page page) {
        if (!empty) {
            page.add(table.close("tbody").close("table").close("div"));
        }
    }

    private String kind(int column) {
        return column < wordColumns ? "words" : "number";
    }
}

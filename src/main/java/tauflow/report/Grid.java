package tauflow.report;

import tauflow.report.markup.Markup;

/** A table, whose first cell in each row is that row's header. */
final class Grid {
    private final Markup table = new Markup();
    private final int wordColumns;

    /** @param wordColumns how many columns, from the left, hold words; the rest hold numbers */
    Grid(String caption, int wordColumns, String... headings) {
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
        table.open("tr").element("th", header, "scope", "row");
        for (int k = 0; k < cells.length; k++) {
            table.element("td", cells[k], "class", kind(k + 1));
        }
        table.close("tr");
    }

    void addTo(Page page) {
        page.add(table.close("tbody").close("table").close("div"));
    }

    private String kind(int column) {
        return column < wordColumns ? "words" : "number";
    }
}

package tauflow.report;

import tauflow.report.tables.StrataTables;

/** The bounds on the always-survivors' effect. */
final class StrataSection {
    private StrataSection() {}

    static void addTo(Page page, SummaryView result) {
        if (result.findings().bounds() == null) {
            return;
        }

        page.subsection("Who would be alive either way");
        page.paragraph(
                "Survival can differ between the two sides, and the data cannot say which survivors would have lived on both. The bounds take them to be those with the lowest outcomes on one side and the highest on the other, and the reverse. They still rest on every other assumption.");
        page.table(new StrataTables(result.findings()).bounds());
    }
}

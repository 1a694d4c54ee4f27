package tauflow.analysis.guess;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import tauflow.cohort.Table;
import tauflow.draft.DataTables;
import tauflow.draft.Draft;

/** Writes a first analysis file from a table, with what the data cannot tell listed under {@code unsettled}. */
public final class Starter {
    private Starter() {}

    /** The text of an analysis file that gives {@code data} as its data's path. */
    public static String of(Table table, String name, String data) {
        DataTables tables = new DataTables(List.of(new DataTables.Source(Path.of(""), data)), List.of(table));
        return Draft.of(tables, name, Map.of(), false).text();
    }
}

package tauflow.analysis.guess;

import tauflow.cohort.Table;

/** Writes a first analysis file from a table's names and values, with every guess marked as one. */
public final class Starter {
    private Starter() {}

    /** The text of an analysis file that gives {@code data} as its data's path. */
    public static String of(Table table, String name, String data) {
        return Draft.of(table, name, data, null, null).text();
    }
}

package tauflow.results.summarise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import tauflow.cohort.Flow;

/** What a reader calls the cohort's waves and columns. */
final class Labels {
    private Labels() {}

    static String wave(int wave, Flow flow) {
        return wave < flow.waves().size() ? flow.waves().get(wave).label() : Integer.toString(wave);
    }

    /** With each template, such as {@code wt{wave}}, by its label. One may lie within another, so the longest go first. */
    static String within(String text, Flow flow) {
        List<Flow.VariableType> longestFirst = new ArrayList<>(flow.variables());
        longestFirst.sort(Comparator.comparingInt(variable -> -variable.name().length()));
        for (Flow.VariableType variable : longestFirst) {
            text = text.replace(variable.name(), variable.label());
        }
        return text;
    }
}

package tauflow.results;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.cohort.Flow;

/** What a reader calls the cohort's waves, columns and regimes. */
@Internal
public final class Labels {
    private Labels() {}

    public static String wave(int wave, Flow flow) {
        return wave < flow.waves().size() ? flow.waves().get(wave).label() : Integer.toString(wave);
    }

    /** With each template, such as {@code wt{wave}}, by its label. One may lie within another, so the longest go first. */
    public static String within(String text, Flow flow) {
        List<Flow.VariableType> longestFirst = new ArrayList<>(flow.variables());
        longestFirst.sort(Comparator.comparingInt(variable -> -variable.name().length()));
        for (Flow.VariableType variable : longestFirst) {
            text = text.replace(variable.name(), variable.label());
        }
        return text;
    }

    public static String title(Outline.Arm regime, Flow flow) {
        return RegimeResults.title(regime.name(), within(regime.words(), flow));
    }

    /** Whether a regime is one assignment, and is named by its value. */
    public static boolean byValue(Outline.Arm regime) {
        return !RegimeResults.title(regime.name(), regime.words()).equals(regime.name());
    }

    /** A regime's title, and its rule unless the title gives that. */
    public static String described(Outline.Arm regime, Flow flow) {
        return "“" + title(regime, flow) + "”" + (byValue(regime) ? "" : " (" + within(regime.words(), flow) + ")");
    }
}

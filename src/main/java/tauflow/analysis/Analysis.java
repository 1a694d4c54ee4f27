package tauflow.analysis;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Specification;
import tauflow.cohort.CohortRules;

/** An analysis file, read and checked. Two are equal when all their settings are, wherever their data lie. */
public final class Analysis {
    /** What a name must match. */
    public static final String NAME_PATTERN = "[A-Za-z0-9][A-Za-z0-9._-]{0,63}";

    private final String name;
    private final @Nullable Path data;
    private final CohortRules rules;
    private final Specification specification;
    private final String json;

    Analysis(Values values, @Nullable Path data) {
        this.data = data;
        name = values.get(Settings.NAME);
        rules = Assembly.rules(values);
        specification = Assembly.specification(values);
        json = values.toJson();
        ColumnChecks.check(values, rules);
        Agreement.check(values, rules.columns());
    }

    public String name() {
        return name;
    }

    public @Nullable Path data() {
        return data;
    }

    public CohortRules rules() {
        return rules;
    }

    public Specification specification() {
        return specification;
    }

    /** Every setting but the data's path, defaults included, in a fixed order. It parses back to an equal analysis. */
    public String toJson() {
        return json;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Analysis analysis && json.equals(analysis.json);
    }

    @Override
    public int hashCode() {
        return json.hashCode();
    }

    @Override
    public String toString() {
        return json;
    }
}

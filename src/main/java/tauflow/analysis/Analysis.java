package tauflow.analysis;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Specification;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** An analysis file, read and checked. Two are equal when all their settings are, wherever their data lie. */
public final class Analysis {
    /** What a name must match. */
    public static final String NAME_PATTERN = "[A-Za-z0-9][A-Za-z0-9._-]{0,63}";

    /** Settings travel with every summary, in a record of at most 1 MiB. */
    private static final int MOST_BYTES = 600_000;

    private final String name;
    private final @Nullable Path data;
    private final CohortRules rules;
    private final Specification specification;
    private final String json;
    private final String chosen;

    Analysis(SettingValues values, @Nullable Path data) {
        this.data = data;
        name = values.get(Settings.NAME);
        rules = SettingsMapper.rules(values);
        specification = SettingsMapper.specification(values);
        json = values.toJson(setting -> true);
        chosen = values.toJson(values::isSet);
        if (json.getBytes(StandardCharsets.UTF_8).length > MOST_BYTES) {
            throw new UsageException(
                    "The settings come to more than the limit of " + Text.count(MOST_BYTES, "byte", "bytes")
                            + ". Replace long lists of values with a column that marks them.");
        }
        QuestionChecks.check(values);
        ColumnChecks.check(values, rules);
        SettingChecks.check(values, rules.columns());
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

    /** The settings that differ from their defaults. A release that adds a setting leaves this text as it was. */
    String chosenSettings() {
        return chosen;
    }

    /**
     * Whether settings that any release stored with {@link #toJson} say the same as these. One that is absent counts
     * as left at its default. Settings that this release cannot read are not the same.
     */
    public boolean hasSettings(String storedJson) {
        try {
            return chosen.equals(AnalysisFile.parse(storedJson, List.of()).chosen);
        } catch (UsageException unreadable) {
            return false;
        }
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

package tauflow.analysis;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Preset;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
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
    private final List<Path> data;
    private final CohortRules rules;
    private final Specification specification;
    private final Preset ofSingleAssignment;
    private final Duration updatesEvery;
    private final @Nullable String dataset;
    private final UpdatePolicy updates;
    private final String json;
    private final String unsettled;
    private final String chosen;

    Analysis(SettingValues values, List<Path> data) {
        List<String> doubts = values.find(Settings.UNSETTLED);
        if (doubts != null && !doubts.isEmpty()) {
            throw new UsageException(
                    "The analysis file has questions to settle first:\n"
                            + doubts.stream()
                                    .map(doubt -> "  " + Text.safe(doubt) + "\n")
                                    .collect(Collectors.joining())
                            + "Correct the lines that are marked with each, and delete it from unsettled. Or answer it, with tauflow init --force --answer KEY=VALUE.");
        }
        this.data = List.copyOf(data);
        name = values.get(Settings.NAME);
        rules = SettingsMapper.rules(values);
        updatesEvery = Objects.requireNonNullElse(values.find(Settings.UPDATES_EVERY), Duration.ZERO);
        dataset = values.find(Settings.DATASET);
        updates = new UpdatePolicy(
                Objects.requireNonNullElse(values.find(Settings.UPDATES_MIN_PEOPLE), UpdatePolicy.DEFAULTS.minPeople()),
                Objects.requireNonNullElse(
                        values.find(Settings.UPDATES_SET_ASIDE_LIMIT), UpdatePolicy.DEFAULTS.setAsideLimit()),
                Objects.requireNonNullElse(values.find(Settings.UPDATES_KEEP), UpdatePolicy.DEFAULTS.keep()));
        specification = SettingsMapper.specification(values);
        ofSingleAssignment = SettingsMapper.preset(values, true);
        json = without(values, specification.model().preset());
        unsettled = without(values, ofSingleAssignment);
        chosen = values.toJson(values::isSet);
        if (json.getBytes(StandardCharsets.UTF_8).length > MOST_BYTES) {
            throw new UsageException(
                    "The settings come to more than the limit of " + Text.count(MOST_BYTES, "byte", "bytes")
                            + ". Replace long lists of values with a column that marks them.");
        }
        QuestionChecks.check(values);
        VariableChecks.check(values, rules.columns());
        ColumnChecks.check(values, rules);
        SettingChecks.check(values, rules.columns());
    }

    private static String without(SettingValues values, Preset preset) {
        return values.toJson(
                setting -> preset.open().stream().noneMatch(part -> part.key().equals(setting.key())));
    }

    public String name() {
        return name;
    }

    /** The data file, if one is named. An analysis of several is refused here; use {@link #dataFiles}. */
    public @Nullable Path data() {
        if (data.size() > 1) {
            throw new UsageException("data lists " + data.size() + " files, where one is needed.");
        }
        return data.isEmpty() ? null : data.get(0);
    }

    /** The data files, as {@code Tables.read} takes them. A name with <code>{wave}</code> stands for one file per wave. */
    public List<Path> dataFiles() {
        return data;
    }

    public CohortRules rules() {
        return rules;
    }

    /** The least time between the starts of two versions, where new rows make the second. */
    @Internal
    public Duration updatesEvery() {
        return updatesEvery;
    }

    /** The shared dataset that it follows on a server, if it names one. */
    @Internal
    public Optional<String> dataset() {
        return Optional.ofNullable(dataset);
    }

    @Internal
    public UpdatePolicy updates() {
        return updates;
    }

    /** As far as the settings alone tell. Prefer {@link #specificationFor} once the data are read. */
    public Specification specification() {
        return specification;
    }

    /** With the default preset of the question that the data ask: only they show a single assignment. */
    public Specification specificationFor(Cohort cohort) {
        return cohort.protocol().singleAssignment()
                ? specification.with(specification.model().with(ofSingleAssignment), specification.sampling())
                : specification;
    }

    /**
     * Every setting but the data's path, defaults included, in a fixed order. It parses back to an equal analysis. What the
     * recommended preset has yet to give is left out, where the settings alone show that it applies.
     */
    public String toJson() {
        return json;
    }

    /** The same without any setting that is left to the preset, for a process that will see the data. */
    @Internal
    public String toUnsettledJson() {
        return unsettled;
    }

    /** With what its preset gave written out, so that no later release can change it. */
    @Internal
    public Analysis settledAs(Specification settled) {
        if (settled.model().preset().name() == Preset.Name.PAPER) {
            return this;
        }
        Stream<String> given = Arrays.stream(Preset.Part.values())
                .map(part -> part.key() + "=" + part.in(settled.model(), settled.sampling()));
        return AnalysisFile.parse(
                json,
                Stream.concat(Stream.of(Settings.PRESET.key() + "=recommended"), given)
                        .toList());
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

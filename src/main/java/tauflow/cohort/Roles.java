package tauflow.cohort;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * The part that each column plays. At most one of {@code alive}, {@code dead}, {@code status} and {@code deathTime}
 * is set; at most one of {@code wave} and {@code time}, and neither for a wide file.
 *
 * @param outcome empty where there is none; with {@code eventTime}, whether follow-up ended in the event
 * @param byWave for a wide file's variables that no template fits, each wave's column; empty where it was not measured
 * @param followedUntil the end of follow-up of those with no {@code deathTime}
 * @param furtherIds the columns after {@code id}, where it takes several to name a person
 * @param laterExposures those after {@code exposure}, in causal order
 * @param earlierOutcomes those before {@code outcome}, in causal order
 */
public record Roles(
        String id,
        @Nullable String wave,
        @Nullable String time,
        @Nullable String entry,
        @Nullable String alive,
        @Nullable String dead,
        @Nullable String status,
        @Nullable String deathTime,
        @Nullable String died,
        List<String> baseline,
        List<String> categorical,
        List<String> continuous,
        List<String> confounders,
        String exposure,
        String outcome,
        @Nullable String weight,
        @Nullable String eventTime,
        Map<String, List<String>> byWave,
        @Nullable String followedUntil,
        List<String> furtherIds,
        @Internal List<String> laterExposures,
        @Internal List<String> earlierOutcomes,
        @Internal @Nullable String cluster) {
    /** The id of a file that has none, and has a row a person. */
    public static final String ROW = "{row}";

    public Roles(
            String id,
            @Nullable String wave,
            @Nullable String time,
            @Nullable String entry,
            @Nullable String alive,
            @Nullable String dead,
            @Nullable String status,
            @Nullable String deathTime,
            @Nullable String died,
            List<String> baseline,
            List<String> categorical,
            List<String> continuous,
            List<String> confounders,
            String exposure,
            String outcome,
            @Nullable String weight) {
        this(
                id,
                wave,
                time,
                entry,
                alive,
                dead,
                status,
                deathTime,
                died,
                baseline,
                categorical,
                continuous,
                confounders,
                exposure,
                outcome,
                weight,
                null,
                Map.of(),
                null);
    }

    public Roles(
            String id,
            @Nullable String wave,
            @Nullable String time,
            @Nullable String entry,
            @Nullable String alive,
            @Nullable String dead,
            @Nullable String status,
            @Nullable String deathTime,
            @Nullable String died,
            List<String> baseline,
            List<String> categorical,
            List<String> continuous,
            List<String> confounders,
            String exposure,
            String outcome,
            @Nullable String weight,
            @Nullable String eventTime,
            Map<String, List<String>> byWave,
            @Nullable String followedUntil) {
        this(
                id,
                wave,
                time,
                entry,
                alive,
                dead,
                status,
                deathTime,
                died,
                baseline,
                categorical,
                continuous,
                confounders,
                exposure,
                outcome,
                weight,
                eventTime,
                byWave,
                followedUntil,
                List.of(),
                List.of(),
                List.of(),
                null);
    }

    /** The columns that together name a person. */
    public List<String> ids() {
        return Stream.concat(Stream.of(id), furtherIds.stream()).toList();
    }

    /** In causal order. */
    @Internal
    public List<String> exposures() {
        return Stream.concat(Stream.of(exposure), laterExposures.stream()).toList();
    }

    /** In causal order; empty where there is none. */
    @Internal
    public List<String> outcomes() {
        return outcome.isEmpty()
                ? List.of()
                : Stream.concat(earlierOutcomes.stream(), Stream.of(outcome)).toList();
    }

    public boolean wide() {
        return wave == null && time == null;
    }

    /** The column that gives vital status wave by wave, if any does. */
    public @Nullable String vital() {
        return alive != null ? alive : dead != null ? dead : status;
    }

    /** Whether a column says when the follow-up of the living ended. */
    public boolean followUpEnds() {
        return died != null || followedUntil != null;
    }

    /** What must be filled in for a person to count as seen: confounders, exposure, outcome. */
    public List<String> items() {
        return Stream.of(confounders, exposures(), outcomeByWave() ? outcomes() : List.<String>of())
                .flatMap(List::stream)
                .toList();
    }

    /** Whether a column gives the outcome wave by wave, and not as the flag of a time. */
    public boolean outcomeByWave() {
        return !outcome.isEmpty() && eventTime == null;
    }

    /** Whether a name stands for several columns of a wide file: a template, or a list by wave. */
    public boolean spansWaves(String name) {
        return Template.is(name) || byWave.containsKey(name);
    }

    /** Whether a wide file has one column for what could change: an outcome or vital status at the last wave. */
    public boolean atEndOnly(String name) {
        return wide()
                && !spansWaves(name)
                && (name.equals(vital()) || (outcomeByWave() && outcomes().contains(name)));
    }

    /** The columns or the template to read for a name. */
    public List<String> columnsOf(String name) {
        return byWave.getOrDefault(name, List.of(name)).stream()
                .filter(column -> !column.isEmpty())
                .toList();
    }

    /** The columns with a value at each wave. */
    public List<String> timeVarying() {
        return Stream.concat(items().stream(), Stream.ofNullable(vital())).toList();
    }

    /** The columns that hold times or dates. */
    public List<String> times() {
        return Stream.of(time, entry, deathTime, followedUntil, eventTime)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    /** What to call a column in a sentence. Templates that would read alike keep a star for the wave. */
    public String label(String name) {
        String readable = Template.readable(name);
        boolean shared = Template.is(name)
                && byRole().values().stream()
                        .flatMap(List::stream)
                        .anyMatch(other ->
                                !other.equals(name) && Template.readable(other).equals(readable));
        return shared ? Template.fill(name, "*") : readable;
    }

    /** Each role's columns, under its name in the analysis file. */
    public Map<String, List<String>> byRole() {
        Map<String, List<String>> roles = new LinkedHashMap<>();
        roles.put("id", ids());
        roles.put("wave", listOf(wave));
        roles.put("time", listOf(time));
        roles.put("entry", listOf(entry));
        roles.put("alive", listOf(alive));
        roles.put("dead", listOf(dead));
        roles.put("status", listOf(status));
        roles.put("death_time", listOf(deathTime));
        roles.put("died", listOf(died));
        roles.put("followed_until", listOf(followedUntil));
        roles.put("baseline", baseline);
        roles.put("confounders", confounders);
        roles.put(laterExposures.isEmpty() ? "exposure" : "exposures", exposures());
        roles.put(earlierOutcomes.isEmpty() ? "outcome" : "outcomes", outcomes());
        roles.put("event_time", listOf(eventTime));
        roles.put("weight", listOf(weight));
        roles.put("cluster", listOf(cluster));
        return roles;
    }

    private static List<String> listOf(@Nullable String column) {
        return column == null ? List.of() : List.of(column);
    }
}

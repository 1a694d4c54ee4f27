package tauflow.cohort;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * Who was read, who was left out and what became of the rest. It holds nothing of one person, so it may be published.
 *
 * @param read people in the file
 * @param people people in the cohort: those read, less the exclusions
 * @param exclusions in the order applied; a person counts under the first that fits
 * @param blanks the columns with most blanks, most first; at most {@link Limits#LISTED}
 * @param imputed likewise the values imputed up to each person's last attended wave, those of missed waves included
 * @param baseline null in results stored before release 0.3
 * @param asOf when the data were cut, with today's date settled, or the column that says; null if the analysis does not
 * @param tables null unless several were joined
 * @param arms null unless the exposure is assigned once, and divides the baseline table
 */
public record Flow(
        int rows,
        int read,
        int people,
        List<Exclusion> exclusions,
        List<PolicyCount> policies,
        List<VariableType> variables,
        List<WaveCount> waves,
        ExposureValues exposure,
        List<Blanks> blanks,
        PersonWaves personWaves,
        List<Blanks> imputed,
        @Nullable BaselineTable baseline,
        @Nullable String asOf,
        @Internal @Nullable List<TableCount> tables,
        @Internal @Nullable List<ArmFlow> arms) {

    public Flow(
            int rows,
            int read,
            int people,
            List<Exclusion> exclusions,
            List<PolicyCount> policies,
            List<VariableType> variables,
            List<WaveCount> waves,
            ExposureValues exposure,
            List<Blanks> blanks,
            PersonWaves personWaves,
            List<Blanks> imputed,
            @Nullable BaselineTable baseline) {
        this(
                rows,
                read,
                people,
                exclusions,
                policies,
                variables,
                waves,
                exposure,
                blanks,
                personWaves,
                imputed,
                baseline,
                null,
                null,
                null);
    }

    /** A flow that says nothing of the exposure's values or of blanks. */
    public Flow(
            int rows,
            int read,
            int people,
            List<Exclusion> exclusions,
            List<PolicyCount> policies,
            List<VariableType> variables,
            List<WaveCount> waves) {
        this(
                rows,
                read,
                people,
                exclusions,
                policies,
                variables,
                waves,
                ExposureValues.NONE,
                List.of(),
                PersonWaves.NONE,
                List.of(),
                null);
    }

    /** Whether absent people count, with their values imputed, for as long as their vital status is known. */
    public boolean followsAbsent() {
        return policies.stream()
                .anyMatch(one ->
                        one.policy().equals("return_after_miss") && one.choice().equals("impute"));
    }

    @Internal
    public boolean anyDeath() {
        return waves.stream().anyMatch(wave -> wave.dead() > 0);
    }

    /** What to call a column or template of the analysis in a sentence. */
    public String label(String column) {
        return variables.stream()
                .filter(variable -> variable.name().equals(column))
                .map(VariableType::label)
                .findFirst()
                .orElse(Template.readable(column));
    }

    /** A reason has a fixed {@code code} for programs, and words for readers. */
    public record Exclusion(String code, String reason, int people) {}

    /** Of the people read, those who are in one of the joined tables, and those who are only in others. */
    @Internal
    public record TableCount(String table, int people, int absent) {}

    /** What became of one group of the baseline table. */
    @Internal
    public record ArmFlow(String arm, List<WaveCount> waves) {}

    /** How many people a policy applied to. */
    public record PolicyCount(String policy, String choice, int people) {}

    /**
     * How a column was understood.
     *
     * @param levels 0 for a continuous one
     * @param label its name for a sentence, such as wt for the template {@code wt{wave}}
     */
    public record VariableType(String name, String role, int levels, String label) {
        public VariableType(String name, String role, int levels) {
            this(name, role, levels, Template.readable(name));
        }
    }

    /**
     * {@code alive} is {@code seen + droppedOut}. Dropouts, deaths and events are running totals.
     *
     * @param events people whose first event is the outcome and has happened; no other count includes them
     * @param away those of {@code seen} who missed this wave and came back, and whose items are imputed
     * @param notDue people whose time for this wave had not passed when the data were cut, less those who died or had the
     *     event at an earlier wave; no other count includes them
     */
    public record WaveCount(
            int wave,
            String label,
            int alive,
            int seen,
            int droppedOut,
            int dead,
            int unknown,
            int newlyExposed,
            int events,
            int away,
            int notDue) {
        public WaveCount(
                int wave,
                String label,
                int alive,
                int seen,
                int droppedOut,
                int dead,
                int unknown,
                int newlyExposed,
                int events,
                int away) {
            this(wave, label, alive, seen, droppedOut, dead, unknown, newlyExposed, events, away, 0);
        }

        public WaveCount(
                int wave, String label, int alive, int seen, int droppedOut, int dead, int unknown, int newlyExposed) {
            this(wave, label, alive, seen, droppedOut, dead, unknown, newlyExposed, 0, 0);
        }
    }

    /**
     * How the values of a two-valued exposure were read. All is empty for an amount or a category.
     *
     * @param exposedAs the exposed value in words, to follow "smokes is": "0", "yes", "statin or fibrate"
     * @param exposed the values taken as exposed, commonest first
     */
    public record ExposureValues(
            String exposedAs, String unexposedAs, List<ValueCount> exposed, List<ValueCount> unexposed) {
        public static final ExposureValues NONE = new ExposureValues("", "", List.of(), List.of());
    }

    /**
     * A value as the file has it, and the analysed person-waves that hold it. Values that few people hold are not
     * quoted, as one could point to a person: they share a last entry, such as "3 other values".
     */
    public record ValueCount(String value, int personWaves) {}

    /** How many people lack a column's value at each wave, from wave 0. {@code column} is its label. */
    public record Blanks(String column, List<Integer> byWave) {}

    /**
     * The waves attended by the people analysed and by those excluded for a blank at wave 0.
     *
     * @param unused why the rest are not used, commonest first; they add up to {@code attended - used}
     */
    public record PersonWaves(int attended, int used, List<Unused> unused) {
        public static final PersonWaves NONE = new PersonWaves(0, 0, List.of());
    }

    /** Attended person-waves lost to one cause. {@code code} is the policy that decided it. */
    public record Unused(String code, String reason, int personWaves) {}
}

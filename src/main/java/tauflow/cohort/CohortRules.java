package tauflow.cohort;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * How a file becomes a cohort. The analysis file's reference explains each part.
 *
 * @param missing for a column, the codes that mean "missing"
 * @param notices warnings about the settings themselves, which are reported with those about the data
 */
public record CohortRules(
        FileOptions file,
        Roles columns,
        Schedule waves,
        Codes codes,
        Map<String, List<String>> missing,
        List<Filter> filters,
        Policies policies,
        List<String> notices,
        StudyDesign design) {

    /** For the effect of onset. */
    public CohortRules(
            FileOptions file,
            Roles columns,
            Schedule waves,
            Codes codes,
            Map<String, List<String>> missing,
            List<Filter> filters,
            Policies policies,
            List<String> notices) {
        this(file, columns, waves, codes, missing, filters, policies, notices, StudyDesign.PAPER);
    }

    /** Every column or template to read from a file. */
    public List<String> columnsInUse() {
        return Stream.of(
                        columns.byRole().values().stream().flatMap(List::stream),
                        filters.stream().map(Filter::column),
                        design.tested().stream(),
                        cutColumn())
                .flatMap(names -> names)
                .flatMap(name -> columns.columnsOf(name).stream())
                .filter(name -> !(name.equals(Roles.ROW) && name.equals(columns.id())))
                .distinct()
                .toList();
    }

    /** Whether numbered waves count from each person's own first. */
    @Internal
    public boolean lateEntry() {
        return waves.from() == Origin.FIRST_VISIT && columns.time() == null;
    }

    /** The columns that hold times or dates, that of {@code waves.as_of} included. */
    @Internal
    public List<String> times() {
        return Stream.concat(columns.times().stream(), cutColumn()).distinct().toList();
    }

    private Stream<String> cutColumn() {
        return waves.asOf() instanceof DataCut.InColumn own ? Stream.of(own.name()) : Stream.empty();
    }

    /**
     * What a reader cannot always tell from a file. Null and {@code AUTO} leave it to the reader.
     *
     * @param notMissing for a column, the real values that would be taken as missing
     * @param waveInName templates of file names, which give the wave of a file that has no column for it
     */
    public record FileOptions(
            @Nullable String encoding,
            Separator separator,
            Decimal decimal,
            Dates.Order dates,
            @Nullable String sheet,
            Map<String, List<String>> notMissing,
            List<String> waveInName) {
        public static final FileOptions AUTO =
                new FileOptions(null, Separator.AUTO, Decimal.AUTO, Dates.Order.AUTO, null);

        public FileOptions(
                @Nullable String encoding,
                Separator separator,
                Decimal decimal,
                Dates.Order dates,
                @Nullable String sheet) {
            this(encoding, separator, decimal, dates, sheet, Map.of(), List.of());
        }
    }

    public enum Separator {
        AUTO,
        COMMA,
        SEMICOLON,
        TAB,
        PIPE,
        SPACE
    }

    public enum Decimal {
        AUTO,
        POINT,
        COMMA
    }

    /**
     * Which waves there are, and when.
     *
     * @param use the waves' labels in order; empty for all that the data hold
     * @param at each wave's nominal time or date; empty where no rule needs them
     * @param window how far from its nominal time a wave reaches
     * @param asOf null where everyone is due at every wave
     */
    public record Schedule(
            List<String> use,
            List<Cell> at,
            @Nullable Double window,
            Origin from,
            @Internal @Nullable DataCut asOf) {
        public Schedule(List<String> use, List<Cell> at, @Nullable Double window, Origin from) {
            this(use, at, window, from, null);
        }
    }

    public enum Origin {
        AUTO,
        FIRST_VISIT
    }

    /** What the values of the status, death, exposure and event columns mean. */
    public record Codes(
            List<String> seen,
            List<String> aliveUnseen,
            List<String> dead,
            List<String> unknown,
            List<String> notEnrolled,
            List<String> died,
            List<String> exposed,
            List<String> unexposed,
            List<String> event) {
        public Codes(
                List<String> seen,
                List<String> aliveUnseen,
                List<String> dead,
                List<String> unknown,
                List<String> notEnrolled,
                List<String> died,
                List<String> exposed,
                List<String> unexposed) {
            this(seen, aliveUnseen, dead, unknown, notEnrolled, died, exposed, unexposed, List.of());
        }
    }
}

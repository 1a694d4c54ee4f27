package tauflow.input.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Dates;
import tauflow.cohort.Filter;
import tauflow.cohort.Roles;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** What to take from one file: the columns that some rules use, or with no rules, a preview of every column. */
@Internal
public final class Request {
    private static final Pattern CLUSTER = Pattern.compile(
            "(cluster|site|clinic|cent(re|er)|hospital|practice|school|village|household|hh|family|psu)[ _.-]?(id|no|number|code)?");

    private final String file;
    private final @Nullable CohortRules rules;
    private final List<String> wanted;
    private final ListedCodes codes;
    private List<String> ignored = List.of();
    private boolean whole;
    private Notation notation = Notation.TYPED;

    public Request(String file, @Nullable CohortRules rules) {
        this.file = Text.safe(file);
        this.rules = rules;
        wanted = rules == null ? List.of() : rules.columnsInUse();
        codes = rules == null ? ListedCodes.NONE : ListedCodes.of(rules);
    }

    /** Every row and column, with its text as written: what that means is left to the analyses that will read it. */
    public static Request whole(String file) {
        Request request = new Request(file, null);
        request.whole = true;
        return request;
    }

    /**
     * What a file shows of how it writes its values, beyond the cells themselves.
     *
     * @param decimal the mark that its first rows show
     * @param commaIsUsual whether it is of a kind in which the decimal mark is often a comma
     * @param naIsText whether its format has a missing value of its own, so that NA can be a level
     */
    public record Notation(CohortRules.Decimal decimal, boolean commaIsUsual, boolean naIsText) {
        public static final Notation TYPED = new Notation(CohortRules.Decimal.AUTO, false, true);
    }

    /** Once the file has been read. */
    public Notation notation() {
        return notation;
    }

    void note(Notation shown) {
        notation = shown;
    }

    /** The columns of the file that were not kept, once it has been read. */
    public List<String> ignored() {
        return ignored;
    }

    void noteHeaders(List<String> headers) {
        ignored = headers.stream()
                .filter(header -> !header.isEmpty() && namesFor(header).isEmpty())
                .toList();
    }

    /** An unused column is not read, so only its name can show that people come in clusters. */
    Optional<String> ignoredCluster() {
        return ignored.stream()
                .filter(header -> rules != null
                        && rules.columns().cluster() == null
                        && CLUSTER.matcher(Text.fold(header)).matches())
                .findFirst()
                .map(
                        header -> "Column " + Text.quote(header)
                                + " is not used, and people are taken as independent. If they were sampled or given their exposure by it, the interval is too narrow: name it as columns.cluster.");
    }

    /** The file's name, safe to print. */
    public String file() {
        return file;
    }

    public CohortRules.FileOptions options() {
        return rules == null ? CohortRules.FileOptions.AUTO : rules.file();
    }

    /** The columns and templates to keep. */
    public List<String> wanted() {
        return wanted;
    }

    public boolean preview() {
        return rules == null && !whole;
    }

    public boolean whole() {
        return whole;
    }

    public boolean everyColumn() {
        return rules == null;
    }

    public @Nullable String waveColumn() {
        return rules == null ? null : rules.columns().wave();
    }

    /** The columns of visit, entry and death times. */
    public List<String> times() {
        return rules == null ? List.of() : rules.times();
    }

    /** Whether the analysis gives dates to hold this column against. */
    public boolean comparedWithDates(String column) {
        if (rules == null) {
            return false;
        }
        return column.equals(rules.columns().wave())
                ? rules.waves().use().stream().anyMatch(Dates::looksLikeDate)
                : times().contains(column) && rules.waves().at().stream().anyMatch(at -> at.kind() == Cell.Kind.DATE);
    }

    /** Whether text in this column may be a date. */
    boolean mayHoldDates(String column) {
        return rules == null
                || times().contains(column)
                || column.equals(rules.columns().wave());
    }

    /** Whether no comma in this column is a decimal mark, as in ids and declared categories. */
    boolean verbatim(String column) {
        return rules != null
                && Stream.of(
                                rules.columns().ids().stream(),
                                rules.columns().categorical().stream(),
                                Stream.ofNullable(rules.columns().cluster()))
                        .flatMap(names -> names)
                        .anyMatch(name -> name.equals(column)
                                || Template.wave(name, column).isPresent());
    }

    /** Whether any text in this column would be a level or an id, with no list of codes to say what it means. */
    boolean takesAnyText(String column) {
        if (rules == null) {
            return false;
        }
        Roles roles = rules.columns();
        return Stream.of(
                        roles.ids(),
                        roles.baseline(),
                        roles.confounders(),
                        rules.design().tested(),
                        Stream.ofNullable(roles.cluster()).toList(),
                        rules.filters().stream().map(Filter::column).toList(),
                        rules.codes().exposed().isEmpty() ? roles.exposures() : List.<String>of())
                .flatMap(List::stream)
                .flatMap(name -> roles.columnsOf(name).stream())
                .anyMatch(wantedAs(column)::equals);
    }

    /** The template that a kept column belongs to, or else its own name. */
    String wantedAs(String column) {
        return wanted.stream()
                .filter(name -> Template.wave(name, column).isPresent())
                .findFirst()
                .orElse(column);
    }

    ListedCodes codes() {
        return codes;
    }

    List<String> ids() {
        return rules == null ? List.of() : rules.columns().ids();
    }

    /** The columns that say whose row it is, under the words that a message calls them. */
    Map<String, List<String>> keys() {
        Map<String, List<String>> keys = new LinkedHashMap<>();
        if (rules != null) {
            keys.put("person", ids());
            Optional.ofNullable(rules.columns().wave()).ifPresent(wave -> keys.put("wave", List.of(wave)));
            Optional.ofNullable(rules.columns().time()).ifPresent(time -> keys.put("visit at", List.of(time)));
        }
        return keys;
    }

    /** The names that a header's column may be kept under, as the analysis spells them. */
    List<String> namesFor(String header) {
        String clean = Text.clean(header);
        if (everyColumn()) {
            return clean.isEmpty() ? List.of() : List.of(clean);
        }
        String folded = Text.fold(clean);
        List<String> names = new ArrayList<>();
        for (String name : wanted) {
            OptionalInt wave = Template.wave(name, clean);
            if (wave.isPresent()) {
                names.add(Template.fill(name, String.valueOf(wave.getAsInt())));
            } else if (Text.fold(name).equals(folded)) {
                names.add(name);
            }
        }
        // Where the analysis uses both bmi and BMI, neither stands in for the other.
        return names.contains(clean) ? List.of(clean) : names;
    }

    /** How many of the wanted columns a row names, were it the header. */
    public int matches(List<String> row) {
        if (everyColumn()) {
            return 0;
        }
        Set<String> folded = row.stream().map(Text::fold).collect(Collectors.toSet());
        return (int) wanted.stream()
                .filter(name -> Template.is(name)
                        ? folded.stream()
                                .anyMatch(cell -> Template.wave(name, cell).isPresent())
                        : folded.contains(Text.fold(name)))
                .count();
    }

    public DataException fault(String problem) {
        return new DataException(file + ": " + problem);
    }
}

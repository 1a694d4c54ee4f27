package tauflow.cohort.intake;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Flow;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.cohort.layout.Occasion;

/** Lists the values that were taken as exposed and as unexposed. */
final class ExposureCounts {
    private static final int LISTED = 10;

    private final IntakeContext study;
    private final Map<String, Held> exposed = new TreeMap<>();
    private final Map<String, Held> unexposed = new TreeMap<>();
    private final Set<String> listedCodes;

    /** One value, in the first of its spellings. */
    private static final class Held {
        private int people;
        private int lastPerson = -1;
        private int personWaves;
        private Value value;

        Held(Value value) {
            this.value = value;
        }
    }

    ExposureCounts(IntakeContext study, ExposureReader exposure, List<PersonCourse> courses) {
        this.study = study;
        listedCodes = new HashSet<>(Value.keys(study.rules.codes().exposed()));
        listedCodes.addAll(Value.keys(study.rules.codes().unexposed()));
        int waves = !exposure.twoValued() ? 0 : exposure.singleAssignment() ? 1 : study.layout.waves();
        for (int person = 0; person < courses.size(); person++) {
            PersonCourse course = courses.get(person);
            for (int wave = 0; wave < waves; wave++) {
                Occasion occasion = course.seenAt(wave);
                Value value = exposure.column().at(occasion);
                if (occasion != null && !value.missing()) {
                    Held held = (exposure.at(course.person(), occasion) == 1 ? exposed : unexposed)
                            .computeIfAbsent(value.key(), key -> new Held(value));
                    held.people += held.lastPerson == person ? 0 : 1;
                    held.lastPerson = person;
                    held.personWaves++;
                    held.value = shown(value).compareTo(shown(held.value)) < 0 ? value : held.value;
                }
            }
        }
    }

    /** Warns as well where several values fell to "unexposed" for not being listed. */
    Flow.ExposureValues values() {
        CohortRules.Codes codes = study.rules.codes();
        Flow.ExposureValues values = new Flow.ExposureValues(
                words(exposed, codes.exposed(), "1"),
                words(unexposed, codes.unexposed(), codes.exposed().isEmpty() ? "0" : "any other value"),
                counts(exposed),
                counts(unexposed));
        if (!codes.exposed().isEmpty() && codes.unexposed().isEmpty() && unexposed.size() > 1) {
            String column = study.rules.columns().exposure();
            study.warnings.add("Column " + study.label(column) + " has " + unexposed.size()
                    + " values that count as unexposed, since"
                    + " codes.exposed does not list them: "
                    + Text.list(
                            values.unexposed().stream()
                                    .map(count -> count.value() + " ("
                                            + Text.count(count.personWaves(), "person-wave", "person-waves") + ")")
                                    .toList(),
                            "and")
                    + ". If that is meant, list them as codes.unexposed. Otherwise list those that do not belong under"
                    + " missing." + Text.brief(column) + ".");
        }
        return values;
    }

    /** What a regime may call the exposed value: its labels and spellings in the file, commonest first. */
    List<String> exposedNames() {
        return names(exposed);
    }

    List<String> unexposedNames() {
        return names(unexposed);
    }

    private List<String> names(Map<String, Held> values) {
        return listed(values)
                .flatMap(held -> Stream.of(held.value.label(), plain(held.value)))
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    }

    private Stream<Held> listed(Map<String, Held> values) {
        return values.values().stream()
                .filter(this::quotable)
                .sorted(Comparator.comparingInt(held -> -held.personWaves))
                .limit(LISTED);
    }

    private String words(Map<String, Held> values, List<String> codes, String otherwise) {
        List<String> words = values.isEmpty()
                ? codes.stream().map(Text::brief).toList()
                : counts(values).stream().map(Flow.ValueCount::value).toList();
        return words.isEmpty() ? otherwise : Text.list(words, "or");
    }

    private List<Flow.ValueCount> counts(Map<String, Held> values) {
        List<Flow.ValueCount> counts = new ArrayList<>(listed(values)
                .map(held -> new Flow.ValueCount(shown(held.value), held.personWaves))
                .toList());
        if (counts.size() < values.size()) {
            counts.add(new Flow.ValueCount(
                    Text.count(values.size() - counts.size(), "other value", "other values"),
                    values.values().stream().mapToInt(held -> held.personWaves).sum()
                            - counts.stream()
                                    .mapToInt(Flow.ValueCount::personWaves)
                                    .sum()));
        }
        return counts;
    }

    /** The analysis file's own codes are public already, and a yes or no tells of nobody. */
    private boolean quotable(Held held) {
        return held.people >= Limits.PUBLIC_COUNT || held.value.in(listedCodes) || !Double.isNaN(held.value.flag());
    }

    private static String shown(Value value) {
        return Text.brief(value.label().isEmpty() ? plain(value) : value.label());
    }

    private static String plain(Value value) {
        return value.cell().numeric() ? value.key() : value.cell().shown();
    }
}

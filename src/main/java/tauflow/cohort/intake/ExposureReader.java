package tauflow.cohort.intake;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Numbers;
import tauflow.cohort.Policies;
import tauflow.cohort.Roles;
import tauflow.cohort.StudyDesign;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.cohort.coding.ValueCoding;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;
import tauflow.error.UsageException;

/** Reads the exposure, and tells from the people in the study what kind it is. */
final class ExposureReader {
    /** Up to this many numbers are the levels of a category, unless a regime treats them as amounts. */
    private static final int FEW_VALUES = 5;

    private final IntakeContext study;
    private final VitalCodes vital;
    private final ColumnReader column;
    private final Set<String> exposed;
    private final Set<String> unexposed;
    private final boolean regimesListed;
    private final boolean constant;
    private final List<ExposureReader> all;
    private final boolean twoValued;

    /** Makes the reader of the first exposure, which also gives access to the others. */
    ExposureReader(IntakeContext study, VitalCodes vital, List<PersonRows> people) {
        this(
                study,
                vital,
                people,
                study.rules.columns().exposure(),
                study.rules.columns().laterExposures());
    }

    private ExposureReader(
            IntakeContext study, VitalCodes vital, List<PersonRows> people, String name, List<String> later) {
        List<ExposureReader> readers = new ArrayList<>(List.of(this));
        later.forEach(other -> readers.add(new ExposureReader(study, vital, people, other, List.of())));
        all = readers;
        this.study = study;
        this.vital = vital;
        Roles roles = study.rules.columns();
        CohortRules.Codes codes = study.rules.codes();
        column = study.variable(name);
        exposed = Value.keys(codes.exposed());
        unexposed = Value.keys(codes.unexposed());
        study.warnOfAbsentCodes("codes.exposed", column.name(), codes.exposed());
        study.warnOfAbsentCodes("codes.unexposed", column.name(), codes.unexposed());
        regimesListed = study.rules.design().regimes();
        constant = (roles.wide() && !roles.spansWaves(name)) || neverChanges(people);
        twoValued = !general()
                || !exposed.isEmpty()
                || (!roles.continuous().contains(column.name())
                        && people.stream()
                                .flatMap(person -> known(person).stream())
                                .map(column::at)
                                .allMatch(value -> value.missing() || !Double.isNaN(value.flag())));
    }

    ColumnReader column() {
        return column;
    }

    /** This one and those after it, in causal order. */
    List<ExposureReader> all() {
        return all;
    }

    /** Whether it never changes within a person, so that only wave 0's is read. */
    boolean constant() {
        return constant;
    }

    boolean singleAssignment() {
        return all.stream().allMatch(ExposureReader::constant);
    }

    /** Whether regimes are compared, listed or not, in place of the effect of onset. */
    boolean general() {
        return regimesListed || constant;
    }

    /** Whether it is read as 0 or 1, by {@link #at}. */
    boolean twoValued() {
        return twoValued;
    }

    /** Whether someone once exposed counts as exposed from then on. */
    boolean absorbing() {
        return twoValued && !constant && study.rules.policies().exposureReverts() != Policies.ExposureReverts.KEEP;
    }

    boolean blank(PersonRows person, Occasion occasion) {
        return column.at(occasion).missing() && !notYetAsked(person, occasion);
    }

    /** 1 or 0; NaN where the value is missing, or is faulty and has been reported. */
    double at(PersonRows person, Occasion occasion) {
        Value value = column.at(occasion);
        if (value.missing()) {
            return notYetAsked(person, occasion) ? 0 : Double.NaN;
        }
        double flag = flag(value);
        if (Double.isNaN(flag) && exposed.isEmpty()) {
            study.problems.add(
                    column.place(person, occasion) + value.quoted() + " is not 0/1, yes/no or true/false",
                    "List the values that mean exposed as codes.exposed. " + column.missingCodeRemedy()
                            + " If it is a category or an amount, compare regimes by adding lines such as:\n"
                            + RegimeAdvice.forValues(value.cell().numeric()));
        } else if (Double.isNaN(flag)) {
            study.problems.add(
                    column.place(person, occasion) + value.quoted()
                            + " is in neither codes.exposed nor codes.unexposed",
                    "Add it to one of them. " + column.missingCodeRemedy());
        }
        return flag;
    }

    /** How to code an exposure that is not {@link #twoValued}, from the values that the cohort will use. */
    ValueCoding coding(List<Value> values) {
        Roles roles = study.rules.columns();
        StudyDesign.Rules design = study.rules.design().rules(column.name());
        ValueCoding coding = ValueCoding.of(column.name(), values, roles);
        if (coding.kind() != ValueCoding.Kind.NUMBER) {
            boolean amounts = design.shifts()
                    && !roles.categorical().contains(column.name())
                    && coding.distinct().stream().allMatch(value -> value.cell().numeric());
            return amounts ? coding.asNumber() : coding;
        }
        Set<String> held = coding.distinct().stream().map(Value::key).collect(Collectors.toSet());
        boolean levels = held.size() <= FEW_VALUES
                && !design.shifts()
                && !roles.continuous().contains(column.name())
                && held.containsAll(Value.keys(design.fixedValues()));
        if (!levels && !regimesListed) {
            throw new UsageException("Column " + study.label(column.name()) + " is an amount with "
                    + Text.count(held.size(), "value", "values")
                    + ". If they are levels, list it in columns.categorical."
                    + " Otherwise say which amounts to compare, by adding lines such as:\n"
                    + RegimeAdvice.forValues(true));
        }
        return levels ? coding.asCategory() : coding;
    }

    private double flag(Value value) {
        if (exposed.isEmpty()) {
            return value.flag();
        }
        return value.in(exposed) ? 1 : unexposed.isEmpty() || value.in(unexposed) ? 0 : Double.NaN;
    }

    private boolean notYetAsked(PersonRows person, Occasion occasion) {
        return study.rules.policies().exposureBlankAtBaseline() == Policies.BlankExposure.UNEXPOSED
                && occasion.equals(person.atWave()[0]);
    }

    /** The first cell at which a person's exposure differs from their earlier one. */
    Optional<String> change(PersonRows person) {
        List<Occasion> known = known(person);
        return known.stream()
                .filter(occasion -> !key(occasion).equals(key(known.get(0))))
                .findFirst()
                .map(occasion -> column.place(person, occasion));
    }

    /** Without regimes it also takes two values that two people each hold, as one person is no arm of a trial. */
    private boolean neverChanges(List<PersonRows> people) {
        if (people.stream().anyMatch(person -> change(person).isPresent())) {
            return false;
        }
        Map<String, Long> arms = people.stream()
                .filter(person -> !blank(person, person.baseline()))
                .collect(Collectors.groupingBy(person -> key(person.baseline()), Collectors.counting()));
        if (regimesListed) {
            return arms.size() > 1;
        }
        return study.rules.policies().exposedAtBaseline() != Policies.ExposedAtBaseline.REFUSE
                && (arms.size() > FEW_VALUES
                        || arms.values().stream().filter(size -> size > 1).count() > 1);
    }

    /** The same for all values that are read alike. */
    private String key(Occasion known) {
        Value value = column.at(known);
        double flag = value.missing() ? 0 : flag(value);
        return Double.isNaN(flag) ? value.key() : Numbers.plain(flag);
    }

    /** Where it is known, from the baseline to the last wave. What fills a row that records a death is no exposure. */
    private List<Occasion> known(PersonRows person) {
        return person.followUp().stream()
                .filter(occasion -> !blank(person, occasion))
                .filter(occasion ->
                        study.rules.design().intervalRows() || vital.at(person, occasion) != VitalCodes.Said.DEAD)
                .toList();
    }
}

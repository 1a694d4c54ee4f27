package tauflow.cohort.intake;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Filter;
import tauflow.cohort.Flow;
import tauflow.cohort.Limits;
import tauflow.cohort.Policies;
import tauflow.cohort.Roles;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.cohort.coding.ValueCoding;
import tauflow.cohort.intake.PolicyTally.Event;
import tauflow.cohort.intake.VitalCodes.Said;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;
import tauflow.error.DataException;

/** Decides who enters the cohort, and counts the rest under the first reason that fits. */
final class Eligibility {
    private final IntakeContext study;
    private final VitalCodes codes;
    private final OutcomeReader outcome;
    private final List<Flow.Exclusion> exclusions = new ArrayList<>();
    private List<PersonRows> remaining;

    Eligibility(IntakeContext study, VitalCodes codes, OutcomeReader outcome) {
        this.study = study;
        this.codes = codes;
        this.outcome = outcome;
        remaining = study.layout.people();
    }

    List<Flow.Exclusion> exclusions() {
        return exclusions;
    }

    /** Those who were seen at wave 0 and pass the filters. Their data decide how the waves are read. */
    List<PersonRows> inStudy() {
        List<ColumnReader> items =
                study.rules.columns().items().stream().map(study::variable).toList();
        exclude("not_enrolled", "not yet enrolled at wave 0", person -> codes.atWave(person, 0) == Said.NOT_ENROLLED);
        if (study.rules.design().beforeBaseline()) {
            remaining = remaining.stream()
                    .map(person -> seen(person, items) ? person : withMissedBaseline(person))
                    .toList();
        }
        exclude("not_due", "joined after waves.as_of", study.due::joinsAfterCut);
        exclude("not_seen_at_baseline", "not seen at wave 0", person -> !seen(person, items));
        study.rules.filters().forEach(this::filter);
        remaining = study.due.apply(anyoneLeft());
        return remaining;
    }

    /** Those of {@link #inStudy} whose baseline can be used. */
    List<PersonRows> analysed(ExposureReader exposure, WaveItems items) {
        Roles roles = study.rules.columns();
        boolean ownCategory = study.rules.policies().missingBaseline() == Policies.MissingBaseline.CATEGORY;
        Map<String, List<String>> blankItems = new HashMap<>();
        for (PersonRows person : remaining) {
            List<String> blank = items.blank(person, outcome.of(person), 0);
            if (!blank.isEmpty()) {
                blankItems.put(person.id(), blank);
            }
        }
        boolean impute = study.rules.policies().missingBaseline() == Policies.MissingBaseline.IMPUTE;
        boolean keepsExposed = study.rules.policies().exposedAtBaseline() == Policies.ExposedAtBaseline.KEEP;
        for (String name : roles.items()) {
            // What decides who is in the cohort, or in which arm, is never imputed.
            boolean decisive = roles.exposures().contains(name)
                    ? !keepsExposed
                            || exposure.all().stream()
                                    .anyMatch(one -> one.constant()
                                            && one.column().name().equals(name))
                    : name.equals(roles.outcome()) && outcome.event();
            Predicate<PersonRows> blank =
                    person -> blankItems.getOrDefault(person.id(), List.of()).contains(name);
            if (!impute || decisive || remaining.stream().allMatch(blank)) {
                excludeMissing(name, items, blank);
            }
        }
        for (String name : roles.baseline()) {
            ColumnReader column = study.variable(name);
            Predicate<PersonRows> blank = person -> column.at(person.baseline()).missing();
            if (impute ? remaining.stream().allMatch(blank) : !ownCategory || !discrete(name)) {
                excludeMissing(name, items, blank);
            }
        }
        if (roles.weight() != null) {
            ColumnReader weight = study.variable(roles.weight());
            excludeMissing(
                    weight.name(),
                    items,
                    person -> SurveyWeights.given(weight, person, roles.wide()).isEmpty());
        }
        for (String name : unmodelled()) {
            excludeMissing(
                    name,
                    items,
                    person -> study.variable(name).at(person.baseline()).missing());
        }
        exclude(
                "event_at_baseline",
                "had the event by wave 0",
                person -> outcome.of(person).eventWave() == 0);
        if (!exposure.singleAssignment() && !keepsExposed) {
            exclude("exposed_at_baseline", "already exposed at wave 0", person -> exposed(exposure, person));
        }
        for (PersonRows person : impute ? remaining : List.<PersonRows>of()) {
            study.tally.addIf(
                    blankItems.containsKey(person.id())
                            || roles.baseline().stream()
                                    .anyMatch(name -> study.variable(name)
                                            .at(person.baseline())
                                            .missing()),
                    Event.BASELINE_IMPUTED);
        }
        return anyoneLeft();
    }

    /** The columns that everyone needs at wave 0, and that have no model to impute them. */
    private List<String> unmodelled() {
        return Stream.concat(Stream.ofNullable(study.rules.columns().cluster()), study.rules.design().tested().stream())
                .toList();
    }

    private List<PersonRows> anyoneLeft() {
        if (remaining.isEmpty()) {
            study.problems.refuseIfAny();
            throw nobodyLeft();
        }
        return remaining;
    }

    /** The refusal for an empty cohort: who was excluded, and a way out of the largest exclusion. */
    private DataException nobodyLeft() {
        List<Flow.Exclusion> largestFirst = exclusions.stream()
                .sorted(Comparator.comparingInt(Flow.Exclusion::people).reversed())
                .toList();
        return new DataException("Nobody is left to analyse. Excluded: "
                + largestFirst.stream()
                        .limit(Limits.LISTED)
                        .map(exclusion -> Text.people(exclusion.people()) + ", " + exclusion.reason())
                        .collect(Collectors.joining("; "))
                + ".\n"
                + study.absentCodes().stream()
                        .limit(Limits.LISTED)
                        .map(warning -> warning + "\n")
                        .collect(Collectors.joining())
                + remedy(largestFirst.get(0)));
    }

    private String remedy(Flow.Exclusion exclusion) {
        if (exclusion.reason().equals(blankReason(study.rules.columns().exposure()))) {
            return "If the exposure was not yet asked at wave 0 because nobody could have it, set"
                    + " policies.exposure_blank_at_baseline: unexposed. Otherwise start at a later wave, with waves.use.";
        }
        return switch (exclusion.code()) {
            case "not_due" -> "Check that waves.as_of is on the scale of the other times.";
            case "filter" -> "Widen that filter, or remove it.";
            case "filter_missing" -> "A filter reads its column at wave 0. Fill it in there, or remove the filter.";
            case "missing_baseline" ->
                "Fill that column in at wave 0, take it out of the analysis, or start at a later"
                        + " wave, with waves.use. Check too that missing lists none of its real values.";
            case "exposed_at_baseline" ->
                "Check that codes.exposed lists only the exposed values. To keep people who are"
                        + " exposed at wave 0, compare regimes:\n" + RegimeAdvice.alwaysAndNever(study.rules);
            case "event_at_baseline" ->
                "Check which values mean the event (codes.event). If each row holds an interval and the events that end it, set file.rows: interval.";
            default ->
                "The first wave is the baseline: start at a later one with waves.use, or check the vital status"
                        + " column and its codes.";
        };
    }

    private String blankReason(String column) {
        return "no " + study.label(column) + " at wave 0";
    }

    /** An exposure that came before wave 0 is known of those who missed it, and so are their baseline columns. */
    private PersonRows withMissedBaseline(PersonRows person) {
        double start = study.layout.positions()[0];
        ColumnReader exposure = study.variable(study.rules.columns().exposure());
        Optional<Occasion> later = person.occasions().stream()
                .filter(occasion ->
                        occasion.position() > start && !exposure.at(occasion).missing())
                .findFirst();
        if (later.isEmpty() || codes.atWave(person, 0) == Said.DEAD) {
            return person;
        }
        Occasion missed = new Occasion(
                later.get().row(), later.get().slot(), start, later.get().label(), true);
        @Nullable Occasion[] atWave = person.atWave().clone();
        List<Occasion> occasions = new ArrayList<>(person.occasions());
        occasions.remove(atWave[0]);
        occasions.add(missed);
        occasions.sort(Comparator.comparingDouble(Occasion::position));
        atWave[0] = missed;
        return person.with(occasions, atWave);
    }

    // A person marked dead with an outcome is kept, so that the contradiction is refused and not merely excluded.
    private boolean seen(PersonRows person, List<ColumnReader> items) {
        Said said = codes.atWave(person, 0);
        if (said == Said.DEAD) {
            return !outcome.event() && !outcome.cell(person.atWave()[0]).missing();
        }
        Roles roles = study.rules.columns();
        boolean oneRow = roles.wide() && roles.exposures().stream().noneMatch(roles::spansWaves);
        return (said == Said.ALIVE || said == Said.NOTHING)
                && (oneRow
                        || items.stream()
                                .anyMatch(item -> !item.at(person.atWave()[0]).missing()));
    }

    private void filter(Filter filter) {
        ColumnReader column = study.variable(filter.column());
        Predicate<Value> passes = filter.test();
        study.warnOfAbsentCodes("filters." + filter.column(), filter.column(), filter.in());
        study.warnOfAbsentCodes("filters." + filter.column(), filter.column(), filter.not());
        exclude(
                "filter_missing",
                "no " + study.label(filter.column()) + " to filter on",
                person -> column.at(person.baseline()).missing());
        exclude("filter", "outside the filter: " + filter.describe(), person -> {
            Value value = column.at(person.baseline());
            if (!passes.test(value)) {
                return true;
            }
            if ((filter.min() != null || filter.max() != null) && !value.cell().numeric()) {
                study.problems.add(
                        column.place(person, person.baseline()) + value.quoted()
                                + " is not a number, as min and max need",
                        column.missingCodeRemedy());
            }
            return false;
        });
    }

    private boolean discrete(String name) {
        ColumnReader column = study.variable(name);
        List<Value> values =
                remaining.stream().map(person -> column.at(person.baseline())).toList();
        ValueCoding coding = ValueCoding.of(name, values, study.rules.columns());
        return coding.discrete();
    }

    private void excludeMissing(String column, WaveItems items, Predicate<PersonRows> missing) {
        exclude("missing_baseline", blankReason(column), person -> {
            if (!missing.test(person)) {
                return false;
            }
            study.tally.add(Event.MISSING_BASELINE);
            countLostWaves(person, items, column);
            if (study.rules.policies().missingBaseline() == Policies.MissingBaseline.REFUSE) {
                study.problems.add(
                        study.variable(column).place(person, person.baseline()) + "missing at baseline",
                        "policies.missing_baseline is refuse. Its other choices are exclude, category and impute.");
            }
            return true;
        });
    }

    private void countLostWaves(PersonRows person, WaveItems items, String firstBlank) {
        Roles roles = study.rules.columns();
        Stream.concat(
                        roles.baseline().stream(),
                        Stream.concat(Stream.ofNullable(roles.weight()), unmodelled().stream())
                                .filter(firstBlank::equals))
                .filter(column -> study.variable(column).at(person.baseline()).missing())
                .forEach(column -> study.attendance.blank(column, 0));
        OutcomeReader.Outcomes outcomes = outcome.of(person);
        for (int wave = 0; wave < study.layout.waves() && wave <= outcomes.eventWave(); wave++) {
            if (items.attended(person, wave)) {
                study.attendance.attended(
                        wave,
                        items.blank(person, outcomes, wave),
                        new Attendance.Cause("missing_baseline", firstBlank));
            }
        }
    }

    private boolean exposed(ExposureReader exposure, PersonRows person) {
        Occasion baseline = person.baseline();
        boolean exposed = exposure.at(person, baseline) == 1;
        if (study.rules.policies().exposureReverts() == Policies.ExposureReverts.EVER) {
            exposed |= person.occasions().stream()
                    .anyMatch(earlier -> earlier.position() < baseline.position() && exposure.at(person, earlier) == 1);
        }
        study.tally.addIf(exposed, Event.EXPOSED_AT_BASELINE);
        if (exposed && study.rules.policies().exposedAtBaseline() == Policies.ExposedAtBaseline.REFUSE) {
            study.problems.add(
                    exposure.column().place(person, baseline) + "exposed at baseline",
                    "policies.exposed_at_baseline is refuse. With exclude, such people are left out.");
        }
        return exposed;
    }

    private void exclude(String code, String reason, Predicate<PersonRows> test) {
        List<PersonRows> kept = remaining.stream().filter(test.negate()).toList();
        if (kept.size() < remaining.size()) {
            exclusions.add(new Flow.Exclusion(code, reason, remaining.size() - kept.size()));
        }
        remaining = kept;
    }
}

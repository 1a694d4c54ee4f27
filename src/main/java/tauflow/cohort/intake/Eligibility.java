package tauflow.cohort.intake;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
    private final ExposureReader exposure;
    private final List<Flow.Exclusion> exclusions = new ArrayList<>();
    private List<PersonRows> remaining;

    Eligibility(IntakeContext study, VitalCodes codes, ExposureReader exposure) {
        this.study = study;
        this.codes = codes;
        this.exposure = exposure;
        remaining = study.layout.people();
    }

    List<Flow.Exclusion> exclusions() {
        return exclusions;
    }

    List<PersonRows> select() {
        Roles roles = study.rules.columns();
        List<ColumnReader> items = roles.items().stream().map(study::variable).toList();
        exclude("not_enrolled", "not yet enrolled at wave 0", person -> said(person) == Said.NOT_ENROLLED);
        exclude("not_seen_at_baseline", "not seen at wave 0", person -> !seen(person, items));
        study.rules.filters().forEach(this::filter);
        items.forEach(this::excludeMissing);
        boolean ownCategory = study.rules.policies().missingBaseline() == Policies.MissingBaseline.CATEGORY;
        for (String name : roles.baseline()) {
            if (!ownCategory || !discrete(name)) {
                excludeMissing(study.variable(name));
            }
        }
        if (roles.weight() != null) {
            ColumnReader weight = study.variable(roles.weight());
            excludeMissing(
                    weight,
                    person -> SurveyWeights.given(weight, person, roles.wide()).isEmpty());
        }
        exclude("exposed_at_baseline", "already exposed at wave 0", this::exposed);
        return remaining;
    }

    /** The refusal for an empty cohort: who was excluded, and a way out of the largest exclusion. */
    DataException nobodyLeft() {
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
        if (exclusion.reason().equals(blankReason(exposure.column()))) {
            return "If the exposure was not yet asked at wave 0 because nobody could have it, set"
                    + " policies.exposure_blank_at_baseline: unexposed. Otherwise start at a later wave, with waves.use.";
        }
        return switch (exclusion.code()) {
            case "filter" -> "Widen that filter, or remove it.";
            case "filter_missing" -> "A filter reads its column at wave 0. Fill it in there, or remove the filter.";
            case "missing_baseline" ->
                "Fill that column in at wave 0, take it out of the analysis, or start at a later"
                        + " wave, with waves.use. Check too that missing lists none of its real values.";
            case "exposed_at_baseline" ->
                "Check that codes.exposed lists only the exposed values. To keep people who are"
                        + " exposed at wave 0, compare regimes:\n" + RegimeAdvice.ALWAYS_AND_NEVER;
            default ->
                "The first wave is the baseline: start at a later one with waves.use, or check the vital status"
                        + " column and its codes.";
        };
    }

    private String blankReason(ColumnReader column) {
        return "no " + label(column.name()) + " at wave 0";
    }

    private Said said(PersonRows person) {
        return person.atWave()[0] == null ? Said.NOTHING : codes.at(person, baseline(person));
    }

    // A person marked dead with an outcome is kept, so that the contradiction is refused and not merely excluded.
    private boolean seen(PersonRows person, List<ColumnReader> items) {
        Said said = said(person);
        if (said == Said.DEAD) {
            return !items.get(items.size() - 1).at(person.atWave()[0]).missing();
        }
        return (said == Said.ALIVE || said == Said.NOTHING)
                && items.stream().anyMatch(item -> !item.at(person.atWave()[0]).missing());
    }

    private void filter(Filter filter) {
        ColumnReader column = study.variable(filter.column());
        Set<String> in = Value.keys(filter.in());
        Set<String> not = Value.keys(filter.not());
        study.warnOfAbsentCodes("filters." + filter.column(), filter.column(), filter.in());
        study.warnOfAbsentCodes("filters." + filter.column(), filter.column(), filter.not());
        exclude(
                "filter_missing",
                "no " + label(filter.column()) + " to filter on",
                person -> column.at(baseline(person)).missing());
        exclude("filter", "outside the filter: " + filter.describe(), person -> {
            Value value = column.at(baseline(person));
            if ((!in.isEmpty() && !value.in(in)) || value.in(not)) {
                return true;
            }
            if ((filter.min() != null || filter.max() != null) && !value.cell().numeric()) {
                study.problems.add(
                        column.place(person, baseline(person)) + value.quoted()
                                + " is not a number, as min and max need",
                        column.missingCodeRemedy());
            }
            double number = value.cell().number();
            return (filter.min() != null && number < filter.min()) || (filter.max() != null && number > filter.max());
        });
    }

    private boolean discrete(String name) {
        ColumnReader column = study.variable(name);
        List<Value> values =
                remaining.stream().map(person -> column.at(baseline(person))).toList();
        ValueCoding coding = ValueCoding.of(name, values, study.rules.columns());
        return coding.discrete();
    }

    private void excludeMissing(ColumnReader column) {
        excludeMissing(column, person -> column.at(baseline(person)).missing());
    }

    private void excludeMissing(ColumnReader column, Predicate<PersonRows> missing) {
        exclude("missing_baseline", blankReason(column), person -> {
            if (!missing.test(person)) {
                return false;
            }
            study.tally.add(Event.MISSING_BASELINE);
            countLostWaves(person, column);
            if (study.rules.policies().missingBaseline() == Policies.MissingBaseline.REFUSE) {
                study.problems.add(
                        column.place(person, baseline(person)) + "missing at baseline",
                        "policies.missing_baseline is refuse. Its other choices are exclude and category.");
            }
            return true;
        });
    }

    private void countLostWaves(PersonRows person, ColumnReader firstBlank) {
        Roles roles = study.rules.columns();
        Stream.concat(roles.baseline().stream(), Stream.ofNullable(roles.weight()))
                .map(study::variable)
                .filter(column -> column.at(baseline(person)).missing())
                .forEach(column -> study.attendance.blank(column, 0));
        for (int wave = 0; wave < study.layout.waves(); wave++) {
            Occasion occasion = person.atWave()[wave];
            if (occasion != null && codes.attended(person, occasion)) {
                study.attendance.attended(new Attendance.Cause("missing_baseline", firstBlank.name()));
                for (String item : roles.items()) {
                    if (study.variable(item).at(occasion).missing()) {
                        study.attendance.blank(study.variable(item), wave);
                    }
                }
            }
        }
    }

    private String label(String column) {
        return Text.brief(study.rules.columns().label(column));
    }

    private boolean exposed(PersonRows person) {
        Occasion baseline = baseline(person);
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

    private static Occasion baseline(PersonRows person) {
        return requireNonNull(person.atWave()[0]);
    }
}

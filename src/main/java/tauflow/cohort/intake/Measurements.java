package tauflow.cohort.intake;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Flow;
import tauflow.cohort.Limits;
import tauflow.cohort.Roles;
import tauflow.cohort.Status;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.cohort.Wave;
import tauflow.cohort.coding.SuspectValues;
import tauflow.cohort.coding.ValueCoding;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.error.DataException;

/** Turns the included people's cells into the cohort's columns, refusing any that does not fit its column. */
final class Measurements {
    private final IntakeContext study;
    private final List<PersonCourse> courses;
    private final List<Flow.VariableType> types = new ArrayList<>();
    private final BitSet inMissingCategory = new BitSet();

    Measurements(IntakeContext study, List<PersonCourse> courses) {
        this.study = study;
        this.courses = courses;
    }

    List<Flow.VariableType> types() {
        return types;
    }

    Cohort cohort() {
        Roles roles = study.rules.columns();
        int waves = study.layout.waves();
        List<Column> baseline = roles.baseline().stream().map(this::baseline).toList();
        inMissingCategory.stream().forEach(person -> study.tally.add(PolicyTally.Event.MISSING_AS_CATEGORY));
        List<List<Column>> confounders = new ArrayList<>();
        for (String name : roles.confounders()) {
            List<Value> values = values(name, waves);
            confounders.add(columns(name, "confounder", values, ValueCoding.of(name, values, roles)));
        }
        types.add(new Flow.VariableType(roles.exposure(), "exposure", 2));
        if (study.rules.codes().unexposed().isEmpty()) {
            study.warnings.addAll(SuspectValues.inExposure(
                    roles.exposure(),
                    values(roles.exposure(), waves),
                    study.rules.codes().exposed()));
        }
        List<Value> outcomes = values(roles.outcome(), waves);
        List<Column> outcome = columns(roles.outcome(), "outcome", outcomes, ValueCoding.ofOutcome(outcomes));
        List<Wave> all = IntStream.range(0, waves)
                .mapToObj(wave -> new Wave(
                        courses.stream().map(course -> course.status()[wave]).toArray(Status[]::new),
                        confounders.stream().map(byWave -> byWave.get(wave)).toList(),
                        exposure(wave),
                        outcome.get(wave)))
                .toList();
        return new Cohort(
                baseline,
                all,
                courses.stream()
                        .mapToDouble(course -> SurveyWeights.of(study, course.person()))
                        .toArray());
    }

    private Column baseline(String name) {
        List<Value> values = values(name, 1);
        ValueCoding coding = ValueCoding.of(name, values, study.rules.columns());
        warnIfVarying(study.variable(name));
        if (values.stream().noneMatch(Value::missing)) {
            return columns(name, "baseline", values, coding).get(0);
        }
        Column known = columns(name, "baseline", values, coding.asCategory()).get(0);
        List<String> labels = new ArrayList<>(known.labels());
        labels.add(ValueCoding.MISSING_LEVEL);
        for (int person = 0; person < values.size(); person++) {
            if (values.get(person).missing()) {
                known.values()[person] = labels.size() - 1;
                inMissingCategory.set(person);
                study.attendance.blank(study.variable(name), 0);
            }
        }
        types.set(types.size() - 1, new Flow.VariableType(name, "baseline", labels.size()));
        return new Column(known.name(), known.values(), labels);
    }

    private void warnIfVarying(ColumnReader column) {
        long varying = courses.stream()
                .filter(course -> course.person().occasions().stream()
                        .map(column::at)
                        .anyMatch(value -> !value.missing()
                                && !value.key()
                                        .equals(column.at(course.seenAt(0)).key())))
                .count();
        if (varying > 0 && !Template.is(column.name())) {
            study.warnings.add("Baseline column " + Text.brief(column.name()) + " changes between rows for "
                    + Text.people(varying) + ". Only its value at wave 0 is used.");
        }
    }

    /** Everyone's value at wave 0, then at wave 1, and so on. */
    private List<Value> values(String name, int waves) {
        ColumnReader column = study.variable(name);
        List<Value> values = new ArrayList<>();
        for (int wave = 0; wave < waves; wave++) {
            for (PersonCourse course : courses) {
                values.add(column.at(course.seenAt(wave)));
            }
        }
        return values;
    }

    private List<Column> columns(String name, String role, List<Value> values, ValueCoding coding) {
        if (coding.labels().size() > Limits.LEVELS) {
            throw new DataException("Column " + Text.brief(name) + " would be a category with "
                    + coding.labels().size()
                    + " levels, such as " + Text.quote(coding.labels().get(0)) + "; the limit is " + Limits.LEVELS
                    + ". Group its levels, or if it holds measurements, list it in columns.continuous.");
        }
        List<Column> columns = new ArrayList<>();
        int people = courses.size();
        for (int wave = 0; wave < values.size() / people; wave++) {
            double[] numbers = new double[people];
            for (int person = 0; person < people; person++) {
                Value value = values.get(wave * people + person);
                numbers[person] = coding.number(value);
                if (Double.isNaN(numbers[person]) && !value.missing()) {
                    refuse(study.variable(name), role, coding, courses.get(person), wave);
                }
            }
            columns.add(new Column(name, numbers, coding.labels()));
        }
        types.add(new Flow.VariableType(name, role, coding.discrete() ? coding.levels() : 0));
        study.warnings.addAll(SuspectValues.in(name, values, coding));
        return columns;
    }

    private void refuse(ColumnReader column, String role, ValueCoding coding, PersonCourse course, int wave) {
        Occasion occasion = requireNonNull(course.seenAt(wave));
        study.problems.add(
                column.place(course.person(), occasion) + column.at(occasion).quoted() + " is not " + coding.expected(),
                column.missingCodeRemedy()
                        + (role.equals("outcome")
                                ? ""
                                : " If the column is a category, list it in columns.categorical."));
    }

    private Column exposure(int wave) {
        return Column.numeric(
                study.rules.columns().exposure(),
                courses.stream()
                        .mapToDouble(
                                course -> course.seenAt(wave) == null ? Double.NaN : course.onset() <= wave ? 1 : 0)
                        .toArray());
    }
}

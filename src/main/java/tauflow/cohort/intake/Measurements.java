package tauflow.cohort.intake;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Flow;
import tauflow.cohort.Limits;
import tauflow.cohort.Policies;
import tauflow.cohort.Protocol;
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
import tauflow.cohort.layout.PersonRows;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/** Turns the included people's cells into the cohort's columns, refusing any that does not fit its column. */
final class Measurements {
    private static final int FEWEST_CLUSTERS = 4;

    private final IntakeContext study;
    private final ExposureReader exposure;
    private final OutcomeReader outcome;
    private final WaveItems items;
    private final List<PersonCourse> courses;
    private final int waves;
    private final List<Flow.VariableType> types = new ArrayList<>();
    private final BitSet inMissingCategory = new BitSet();

    Measurements(
            IntakeContext study,
            ExposureReader exposure,
            OutcomeReader outcome,
            WaveItems items,
            List<PersonCourse> courses) {
        this.study = study;
        this.exposure = exposure;
        this.outcome = outcome;
        this.items = items;
        this.courses = courses;
        waves = study.layout.waves();
    }

    List<Flow.VariableType> types() {
        return types;
    }

    /** Refuses every fault found so far, here or before. */
    Cohort cohort(Protocol protocol) {
        Roles roles = study.rules.columns();
        List<Column> baseline =
                new ArrayList<>(roles.baseline().stream().map(this::baseline).toList());
        double[] joined = courses.stream()
                .mapToDouble(course -> study.lateEntry.joined(course.person()))
                .toArray();
        if (Arrays.stream(joined).distinct().count() > 1) {
            baseline.add(Column.numeric(Cohort.ENTRY_WAVE, joined));
            types.add(new Flow.VariableType(Cohort.ENTRY_WAVE, "baseline", 0));
        }
        warnOfVarying("Baseline column", roles.baseline());
        inMissingCategory.stream().forEach(person -> study.tally.add(PolicyTally.Event.MISSING_AS_CATEGORY));
        List<List<Column>> confounders = new ArrayList<>();
        for (String name : roles.confounders()) {
            ColumnReader column = study.variable(name);
            List<Value> values = byWave(waves, (course, wave) -> column.at(confounderRow(course, wave)));
            confounders.add(columns(name, "confounder", values, ValueCoding.of(name, values, roles)));
        }
        List<List<Column>> exposures =
                exposure.all().stream().map(this::exposure).toList();
        List<List<Column>> outcomes = IntStream.range(0, outcome.names().size())
                .mapToObj(this::outcome)
                .toList();
        List<Column> tested =
                study.rules.design().tested().stream().map(this::tested).toList();
        List<Wave> all = IntStream.range(0, waves)
                .mapToObj(wave -> new Wave(
                        courses.stream().map(course -> course.status()[wave]).toArray(Status[]::new),
                        confounders.stream().map(byWave -> byWave.get(wave)).toList(),
                        exposures.stream().map(byWave -> byWave.get(wave)).toList(),
                        outcomes.stream().map(byWave -> byWave.get(wave)).toList()))
                .toList();
        double[] weights = courses.stream()
                .mapToDouble(course -> SurveyWeights.of(study, course.person()))
                .toArray();
        study.problems.refuseIfAny();
        int[] lastDue = courses.stream().allMatch(course -> course.due(waves - 1))
                ? new int[0]
                : courses.stream().mapToInt(PersonCourse::lastDue).toArray();
        return new Cohort(
                baseline, all, weights, protocol, FollowUpEnds.of(study, courses), lastDue, clusters(), tested);
    }

    /** Numbers the clusters. Their names are dropped, as they could identify people. */
    private int[] clusters() {
        String name = study.rules.columns().cluster();
        if (name == null) {
            return new int[0];
        }
        ColumnReader column = study.variable(name);
        Map<String, Integer> numbers = new HashMap<>();
        int[] clusters = courses.stream()
                .mapToInt(course -> numbers.computeIfAbsent(
                        column.at(course.person().baseline()).cell().identity(), met -> numbers.size()))
                .toArray();
        if (numbers.size() < FEWEST_CLUSTERS || numbers.size() == clusters.length) {
            throw new DataException(
                    "Column " + study.label(name) + " has " + Text.count(numbers.size(), "cluster", "clusters")
                            + " for " + Text.people(clusters.length)
                            + (numbers.size() == clusters.length
                                    ? ", so nobody shares one. Check columns.cluster, or remove it."
                                    : ", too few to show how clusters vary. List it in columns.baseline and columns.categorical instead."));
        }
        warnOfVarying("Column", List.of(name));
        types.add(new Flow.VariableType(name, "cluster", numbers.size()));
        return clusters;
    }

    private Column tested(String name) {
        ColumnReader column = study.variable(name);
        if (!Template.is(name) && peopleWhoVary(column) > 0) {
            throw new UsageException(
                    "A regime's condition tests column " + study.label(name) + ", which changes within "
                            + Text.people(peopleWhoVary(column))
                            + ". List it in columns.confounders, so that it is simulated; or in columns.baseline, to test its value at wave 0.");
        }
        List<Value> values =
                byWave(1, (course, wave) -> column.at(course.person().baseline()));
        return columns(name, "tested", values, ValueCoding.of(name, values, study.rules.columns()))
                .get(0);
    }

    private @Nullable Occasion confounderRow(PersonCourse course, int wave) {
        return course.hadEvent(wave) && items.order() == Protocol.Order.INTERVAL ? null : course.seenAt(wave);
    }

    private boolean hasExposure(PersonCourse course, int wave) {
        return course.seen(wave)
                && !course.hadEvent(items.order() == Protocol.Order.SAME_WAVE ? Math.max(0, wave - 1) : wave);
    }

    /** A single assignment is wave 0's at every wave. */
    private @Nullable Occasion exposureRow(ExposureReader exposure, PersonCourse course, int wave) {
        if (!hasExposure(course, wave)) {
            return null;
        }
        return exposure.constant()
                ? course.person().baseline()
                : course.away().get(wave) ? null : course.person().atWave()[wave];
    }

    private List<Column> exposure(ExposureReader exposure) {
        ColumnReader column = exposure.column();
        List<Value> values = byWave(waves, (course, wave) -> column.at(exposureRow(exposure, course, wave)));
        if (!exposure.twoValued()) {
            return columns(column.name(), "exposure", values, exposure.coding(values));
        }
        types.add(new Flow.VariableType(column.name(), "exposure", 2));
        if (study.rules.codes().unexposed().isEmpty()) {
            study.warnings.addAll(suspects(column.name())
                    .inExposure(values, study.rules.codes().exposed()));
        }
        return IntStream.range(0, waves)
                .mapToObj(wave -> Column.numeric(
                        column.name(),
                        courses.stream()
                                .mapToDouble(course ->
                                        items.measured(exposure, wave) ? exposed(exposure, course, wave) : Double.NaN)
                                .toArray()))
                .toList();
    }

    private double exposed(ExposureReader exposure, PersonCourse course, int wave) {
        if (hasExposure(course, wave) && !Double.isNaN(course.onset().at(wave))) {
            return course.onset().at(wave);
        }
        Occasion row = exposureRow(exposure, course, wave);
        return row == null ? Double.NaN : exposure.at(course.person(), row);
    }

    private List<Column> outcome(int place) {
        List<Value> values = byWave(waves, (course, wave) -> outcome(place, course, wave));
        if (outcome.name().isEmpty()) {
            return Collections.nCopies(
                    waves,
                    Column.numeric(
                            "",
                            DoubleStream.generate(() -> Double.NaN)
                                    .limit(courses.size())
                                    .toArray()));
        }
        return columns(outcome.names().get(place), "outcome", values, ValueCoding.ofOutcome(values));
    }

    private Value outcome(int place, PersonCourse course, int wave) {
        if (outcome.event() && wave == 0) {
            return OutcomeReader.NO;
        }
        boolean followed =
                wave > 0 && (course.seen(wave - 1) || study.rules.policies().returnAfterMiss() == Policies.Gap.IMPUTE);
        boolean known = course.seen(wave)
                ? !course.away().get(wave) || items.outcomeKnownWhileAway()
                : items.order() == Protocol.Order.INTERVAL && followed && course.status()[wave].alive();
        return known && items.measured(outcome.names().get(place), wave)
                ? course.outcomes().of(place)[wave]
                : Value.MISSING;
    }

    private Column baseline(String name) {
        ColumnReader column = study.variable(name);
        List<Value> values =
                byWave(1, (course, wave) -> column.at(course.person().baseline()));
        ValueCoding coding = ValueCoding.of(name, values, study.rules.columns());
        if (study.rules.policies().missingBaseline() != Policies.MissingBaseline.CATEGORY
                || values.stream().noneMatch(Value::missing)) {
            values.stream().filter(Value::missing).forEach(blank -> {
                study.attendance.blank(name, 0);
                study.attendance.imputed(name, 0);
            });
            return columns(name, "baseline", values, coding).get(0);
        }
        Column known = columns(name, "baseline", values, coding.asCategory()).get(0);
        List<String> labels = new ArrayList<>(known.labels());
        labels.add(ValueCoding.MISSING_LEVEL);
        for (int person = 0; person < values.size(); person++) {
            if (values.get(person).missing()) {
                known.values()[person] = labels.size() - 1;
                inMissingCategory.set(person);
                study.attendance.blank(name, 0);
            }
        }
        types.set(types.size() - 1, new Flow.VariableType(name, "baseline", labels.size()));
        return new Column(known.name(), known.values(), labels);
    }

    private void warnOfVarying(String kind, List<String> baseline) {
        List<String> varying = baseline.stream()
                .filter(name -> !Template.is(name) && peopleWhoVary(study.variable(name)) > 0)
                .toList();
        if (varying.size() == 1) {
            study.warnings.add(kind + " " + Text.brief(varying.get(0)) + " changes between rows for "
                    + Text.people(peopleWhoVary(study.variable(varying.get(0))))
                    + ". Only its value at wave 0 is used.");
        } else if (!varying.isEmpty()) {
            study.warnings.add(
                    kind + "s " + Text.list(varying.stream().map(Text::brief).toList(), "and")
                            + " change between rows. Only their values at wave 0 are used.");
        }
    }

    private long peopleWhoVary(ColumnReader column) {
        return courses.stream()
                .filter(course -> course.person().occasions().stream()
                        .map(column::at)
                        .anyMatch(value -> !value.missing()
                                && !value.key()
                                        .equals(column.at(course.seenAt(0)).key())))
                .count();
    }

    /** Everyone's value at wave 0, then at wave 1, and so on. */
    private List<Value> byWave(int count, BiFunction<PersonCourse, Integer, Value> value) {
        List<Value> values = new ArrayList<>();
        for (int wave = 0; wave < count; wave++) {
            for (PersonCourse course : courses) {
                values.add(value.apply(course, wave));
            }
        }
        return values;
    }

    private List<Column> columns(String name, String role, List<Value> values, ValueCoding coding) {
        if (coding.labels().size() > Limits.LEVELS) {
            throw new DataException("Column " + study.label(name) + " would be a category with "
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
        study.warnings.addAll(suspects(name).in(values, coding));
        return columns;
    }

    private SuspectValues suspects(String name) {
        return new SuspectValues(
                study.variable(name),
                study.rules,
                courses.stream().map(PersonCourse::person).toList());
    }

    private void refuse(ColumnReader column, String role, ValueCoding coding, PersonCourse course, int wave) {
        PersonRows rows = role.equals("outcome") ? study.layout.outcomeRows(course.person()) : course.person();
        Occasion occasion = requireNonNull(rows.atWave()[
                exposure.all().stream()
                                .anyMatch(one -> one.constant() && one.column().equals(column))
                        ? 0
                        : wave]);
        study.problems.add(
                column.place(course.person(), occasion) + column.at(occasion).quoted() + " is not " + coding.expected(),
                column.missingCodeRemedy()
                        + (role.equals("outcome")
                                ? ""
                                : " If the column is a category, list it in columns.categorical."));
    }
}

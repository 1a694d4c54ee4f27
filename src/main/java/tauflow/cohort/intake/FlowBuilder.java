package tauflow.cohort.intake;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cohort;
import tauflow.cohort.Field;
import tauflow.cohort.Flow;
import tauflow.cohort.Policies;
import tauflow.cohort.Status;
import tauflow.cohort.TableCounts;
import tauflow.cohort.Text;
import tauflow.cohort.Wave;
import tauflow.cohort.describe.Baselines;
import tauflow.cohort.intake.PolicyTally.Event;
import tauflow.cohort.layout.PersonIds;

/** Puts what was done to a study's people into counts. */
final class FlowBuilder {

    private final IntakeContext study;
    private final ExposureReader exposure;
    private final List<PersonCourse> courses;
    private final Cohort cohort;
    private final Policies policies;

    FlowBuilder(IntakeContext study, ExposureReader exposure, List<PersonCourse> courses, Cohort cohort) {
        this.study = study;
        this.exposure = exposure;
        this.courses = courses;
        this.cohort = cohort;
        policies = study.rules.policies();
    }

    Flow flow(List<Flow.Exclusion> exclusions, List<Flow.VariableType> types, Flow.ExposureValues values) {
        List<Flow.ArmFlow> arms = Baselines.arms(cohort, study.rules, values).entrySet().stream()
                .map(arm -> new Flow.ArmFlow(arm.getKey(), waves(arm.getValue())))
                .toList();
        return new Flow(
                study.table.rows(),
                study.layout.people().size(),
                cohort.people(),
                exclusions,
                policyCounts(),
                types.stream()
                        .map(type -> new Flow.VariableType(
                                type.name(),
                                type.role(),
                                type.levels(),
                                study.rules.columns().label(type.name())))
                        .toList(),
                waves(cohort.where(person -> true)),
                values,
                study.attendance.blanks(),
                study.attendance.personWaves(),
                study.attendance.imputed(),
                Baselines.of(cohort, study.rules, exposure.general(), values),
                study.due.shown(),
                tables(),
                arms.isEmpty() ? null : arms);
    }

    private @Nullable List<Flow.TableCount> tables() {
        List<Field> ids = study.rules.columns().ids().stream()
                .flatMap(id -> study.table.field(id).stream())
                .toList();
        return TableCounts.of(
                study.table,
                new PersonIds(ids, Field::labels)::of,
                study.layout.people().size());
    }

    private List<Flow.WaveCount> waves(int[] people) {
        return IntStream.rangeClosed(0, cohort.lastWave())
                .mapToObj(j -> count(j, people))
                .toList();
    }

    private Flow.WaveCount count(int j, int[] people) {
        Wave wave = cohort.wave(j);
        Status[] status = wave.status();
        ToIntFunction<IntPredicate> count =
                test -> (int) IntStream.of(people).filter(test).count();
        int events = count.applyAsInt(person -> courses.get(person).hadEvent(j));
        int seen = count.applyAsInt(person -> status[person] == Status.SEEN) - events;
        int droppedOut = count.applyAsInt(person -> status[person] == Status.ALIVE_UNSEEN);
        return new Flow.WaveCount(
                j,
                Text.brief(study.layout.labels().get(j)),
                seen + droppedOut,
                seen,
                droppedOut,
                count.applyAsInt(person -> status[person] == Status.DEAD),
                count.applyAsInt(person -> status[person] == Status.UNKNOWN && cohort.due(j, person)),
                count.applyAsInt(person -> exposure.twoValued()
                        && exposure.all().size() == 1
                        && (j == 0 || cohort.atRisk(j, person))
                        && wave.exposed(person)),
                events,
                count.applyAsInt(person -> courses.get(person).away().get(j)),
                count.applyAsInt(person -> status[person] == Status.UNKNOWN && !cohort.due(j, person)));
    }

    private List<Flow.PolicyCount> policyCounts() {
        return List.of(
                count("return_after_miss", policies.returnAfterMiss(), Event.RETURNED_AFTER_MISS),
                count("skipped_item", policies.skippedItem(), Event.SKIPPED_ITEM),
                count(
                        "missing_baseline",
                        policies.missingBaseline(),
                        Event.MISSING_BASELINE,
                        Event.MISSING_AS_CATEGORY,
                        Event.BASELINE_IMPUTED),
                count(
                        "exposed_at_baseline",
                        exposure.singleAssignment() ? Policies.ExposedAtBaseline.KEEP : policies.exposedAtBaseline(),
                        Event.EXPOSED_AT_BASELINE),
                count("exposure_reverts", policies.exposureReverts(), Event.EXPOSURE_REVERTED),
                count("unknown_vital_status", policies.unknownVitalStatus(), Event.UNKNOWN_VITAL_STATUS));
    }

    private Flow.PolicyCount count(String policy, Enum<?> choice, Event... events) {
        return new Flow.PolicyCount(
                policy,
                choice.name().toLowerCase(Locale.ROOT),
                Arrays.stream(events).mapToInt(study.tally::of).sum());
    }
}

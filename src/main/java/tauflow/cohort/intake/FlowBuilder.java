package tauflow.cohort.intake;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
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
        List<Flow.WaveCount> waves = IntStream.rangeClosed(0, cohort.lastWave())
                .mapToObj(this::count)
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
                waves,
                values,
                study.attendance.blanks(),
                study.attendance.personWaves(),
                study.attendance.imputed(),
                Baselines.of(cohort, study.rules, exposure.general(), values),
                study.due.shown(),
                tables());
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

    private Flow.WaveCount count(int j) {
        Wave wave = cohort.wave(j);
        List<Status> status = Arrays.asList(wave.status());
        int events = (int) courses.stream().filter(course -> course.hadEvent(j)).count();
        int seen = Collections.frequency(status, Status.SEEN) - events;
        int droppedOut = Collections.frequency(status, Status.ALIVE_UNSEEN);
        int notDue = cohort.where(person -> !cohort.due(j, person) && status.get(person) == Status.UNKNOWN).length;
        return new Flow.WaveCount(
                j,
                Text.brief(study.layout.labels().get(j)),
                seen + droppedOut,
                seen,
                droppedOut,
                Collections.frequency(status, Status.DEAD),
                Collections.frequency(status, Status.UNKNOWN) - notDue,
                exposure.twoValued()
                        ? cohort.where(person -> (j == 0 || cohort.atRisk(j, person)) && wave.exposed(person)).length
                        : 0,
                events,
                (int) courses.stream().filter(course -> course.away().get(j)).count(),
                notDue);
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

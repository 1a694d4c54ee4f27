package tauflow.cohort.intake;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Flow;
import tauflow.cohort.Intake;
import tauflow.cohort.Policies;
import tauflow.cohort.Roles;
import tauflow.cohort.Status;
import tauflow.cohort.Text;
import tauflow.cohort.Wave;
import tauflow.cohort.intake.PolicyTally.Event;

/** Puts what was done to a study's people into counts and warnings. */
final class FlowBuilder {
    private static final int MOST_WARNINGS = 50;

    private final IntakeContext study;
    private final ExposureReader exposure;
    private final List<PersonCourse> courses;
    private final Cohort cohort;
    private final Policies policies;
    private final List<String> warnings;

    FlowBuilder(IntakeContext study, ExposureReader exposure, List<PersonCourse> courses, Cohort cohort) {
        this.study = study;
        this.exposure = exposure;
        this.courses = courses;
        this.cohort = cohort;
        policies = study.rules.policies();
        List<String> ofColumns = study.warnings.stream().distinct().toList();
        warnings = new ArrayList<>(ofColumns.subList(0, Math.min(MOST_WARNINGS, ofColumns.size())));
        if (ofColumns.size() > MOST_WARNINGS) {
            warnings.add(Text.count(ofColumns.size() - MOST_WARNINGS, "more warning is", "more warnings are")
                    + " not shown. Mend those above to see the rest.");
        }
    }

    Intake intake(List<Flow.Exclusion> exclusions, List<Flow.VariableType> types, Flow.ExposureValues values) {
        List<Flow.WaveCount> waves = IntStream.rangeClosed(0, cohort.lastWave())
                .mapToObj(this::count)
                .toList();
        Flow.PersonWaves personWaves = study.attendance.personWaves();
        warnOfPolicies();
        warnOfUnused(personWaves);
        warnOfVitalStatus(waves);
        warnOfCoarseWaves();
        Flow flow = new Flow(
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
                personWaves);
        return new Intake(
                Canonical.sorted(cohort), flow, warnings.stream().distinct().toList());
    }

    private Flow.WaveCount count(int j) {
        Wave wave = cohort.wave(j);
        List<Status> status = Arrays.asList(wave.status());
        int events = (int) courses.stream().filter(course -> course.hadEvent(j)).count();
        int seen = Collections.frequency(status, Status.SEEN) - events;
        int droppedOut = Collections.frequency(status, Status.ALIVE_UNSEEN);
        return new Flow.WaveCount(
                j,
                Text.brief(study.layout.labels().get(j)),
                seen + droppedOut,
                seen,
                droppedOut,
                Collections.frequency(status, Status.DEAD),
                Collections.frequency(status, Status.UNKNOWN),
                exposure.twoValued()
                        ? cohort.where(person -> (j == 0 || cohort.atRisk(j, person)) && wave.exposed(person)).length
                        : 0,
                events);
    }

    private List<Flow.PolicyCount> policyCounts() {
        return List.of(
                count("return_after_miss", policies.returnAfterMiss(), Event.RETURNED_AFTER_MISS),
                count("skipped_item", policies.skippedItem(), Event.SKIPPED_ITEM),
                count(
                        "missing_baseline",
                        policies.missingBaseline(),
                        Event.MISSING_BASELINE,
                        Event.MISSING_AS_CATEGORY),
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

    private void warnOfPolicies() {
        warn(
                Event.RETURNED_AFTER_MISS,
                "came back after a missed wave. They count as dropouts from the first miss, and their later data are not used (policies.return_after_miss).");
        warn(
                Event.SKIPPED_ITEM,
                "left " + study.attendance.columns("skipped_item")
                        + " blank at a wave they attended. They count as dropouts from that wave (policies.skipped_item).");
        warn(
                Event.MISSING_BASELINE,
                "had no " + study.attendance.columns("missing_baseline")
                        + " at wave 0, and were excluded (policies.missing_baseline"
                        + (policies.missingBaseline() == Policies.MissingBaseline.CATEGORY
                                ? ": category applies only to baseline categories)."
                                : ")."));
        warn(
                Event.MISSING_AS_CATEGORY,
                "had a missing baseline value, which is taken as a category of its own (policies.missing_baseline).");
        warn(
                Event.EXPOSED_AT_BASELINE,
                "had the exposure at wave 0, and were excluded (policies.exposed_at_baseline)."
                        + (exposure.general() ? "" : " An analysis with regimes keeps them."));
        warn(
                Event.EXPOSURE_BLANK_AT_BASELINE,
                "had no exposure recorded at wave 0, and count as unexposed there (policies.exposure_blank_at_baseline).");
        warn(Event.EVENT_OUTRANKED_DEATH, "had the event and died within one wave. Their event counts.");
        warn(
                Event.EXPOSURE_REVERTED,
                "had an exposure that ended. It is carried forward, so the effect is that of ever being exposed (policies.exposure_reverts).");
        warn(
                Event.VALUES_WHILE_UNSEEN,
                "had every item filled in at a wave whose status code says they were not seen. The code decides.");
        warn(
                Event.SEEN_OUTRANKED_DEATH,
                "died shortly before the nominal time of a wave that they had attended. They count as alive at that wave.");
        warn(
                Event.NO_DEATH_TIME,
                "missed a wave and had no time of death. They count as alive, which is right only if every death is recorded; if follow-up can end first, set columns.died.");
    }

    private void warnOfUnused(Flow.PersonWaves waves) {
        int unused = waves.attended() - waves.used();
        if (20L * unused >= waves.attended() && unused > 0) {
            warnings.add(Text.count(unused, "person-wave", "person-waves")
                    + String.format(
                            Locale.ROOT,
                            " of the %,d attended (%.0f%%) ",
                            waves.attended(),
                            100.0 * unused / waves.attended())
                    + (unused == 1 ? "is" : "are") + " not used: "
                    + Text.list(
                            waves.unused().stream()
                                    .map(lost ->
                                            lost.reason() + String.format(Locale.ROOT, " (%,d)", lost.personWaves()))
                                    .toList(),
                            "and")
                    + ".");
        }
    }

    private void warnOfVitalStatus(List<Flow.WaveCount> waves) {
        boolean dropouts = waves.stream().anyMatch(wave -> wave.droppedOut() > 0);
        Roles roles = study.rules.columns();
        if (roles.vital() == null && roles.deathTime() == null) {
            warnings.add("No column gives vital status, so nobody dies"
                    + (dropouts ? " and every dropout counts as alive" : "")
                    + ". If some died, set columns.alive, dead, status or death_time.");
        }
        if (study.tally.of(Event.DEATH_RECORDED) > 0 && waves.stream().allMatch(wave -> wave.dead() == 0)) {
            warnings.add("Deaths are recorded, but none falls before the last wave. Check that columns.death_time is on"
                    + " the same scale as waves.at.");
        }
        String consequence = switch (policies.unknownVitalStatus()) {
            case ALIVE -> "They count as alive";
            case DEAD -> "They count as dead";
            case UNKNOWN, REFUSE -> "They are left out of that wave's survival and response models";
        };
        warn(
                Event.UNKNOWN_VITAL_STATUS,
                "had an unknown vital status at some wave. " + consequence + " (policies.unknown_vital_status).");
        // Where follow-up has a recorded end and no visit is needed, there is nothing to drop out of.
        boolean censoredOnly = exposure.general() && roles.died() != null;
        if (!dropouts && !censoredOnly && waves.stream().anyMatch(wave -> wave.unknown() > 0)) {
            warnings.add("Nobody is known to have dropped out alive, so survival is estimated only from people who were"
                    + " seen or died, and is too low if those who left lived on. If their deaths would have been"
                    + " recorded, set policies.unknown_vital_status: alive.");
        }
    }

    /** A time of death or event is known for a whole interval, but those whose follow-up ends in it are left out. */
    private void warnOfCoarseWaves() {
        Roles roles = study.rules.columns();
        if (!exposure.general() || (roles.died() == null && roles.eventTime() == null)) {
            return;
        }
        for (int j = 1; j <= cohort.lastWave(); j++) {
            int wave = j;
            List<PersonCourse> followed = courses.stream()
                    .filter(course -> course.seen(wave - 1) && !course.hadEvent(wave - 1))
                    .toList();
            long cut = followed.stream()
                    .filter(course -> course.status()[wave] == Status.UNKNOWN
                            || (roles.eventTime() != null
                                    && course.status()[wave].alive()
                                    && course.outcomes().atWave()[wave].missing()))
                    .count();
            boolean ends =
                    followed.stream().anyMatch(course -> course.hadEvent(wave) || course.status()[wave] == Status.DEAD);
            if (ends && 5 * cut > followed.size()) {
                warnings.add(
                        "Follow-up ends before wave " + wave + " for " + cut + " of the " + Text.people(followed.size())
                                + " seen at the wave before. They are left out of that interval while its deaths and events count,"
                                + " so its risk is too high. Use closer waves, or end waves.at sooner.");
                return;
            }
        }
    }

    private void warn(Event event, String whatHappened) {
        if (study.tally.of(event) > 0) {
            warnings.add(Text.people(study.tally.of(event)) + " " + whatHappened);
        }
    }
}

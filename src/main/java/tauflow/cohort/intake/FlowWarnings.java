package tauflow.cohort.intake;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import tauflow.cohort.Flow;
import tauflow.cohort.Limits;
import tauflow.cohort.Policies;
import tauflow.cohort.Roles;
import tauflow.cohort.Status;
import tauflow.cohort.Text;
import tauflow.cohort.intake.PolicyTally.Event;

/** Says in words what the rules did to a study's people, and where that may bias the answer. */
final class FlowWarnings {
    private static final int MOST_OF_COLUMNS = 50;
    private static final String SEEN_OR_DIED =
            " from people who were seen or died, and is too low if those who left lived on."
                    + " If their deaths would have been recorded, set policies.unknown_vital_status: alive.";

    private final IntakeContext study;
    private final Policies policies;
    private final boolean general;
    private final WaveItems items;
    private final List<PersonCourse> courses;
    private final List<String> warnings = new ArrayList<>();

    /** @param general whether regimes are compared, in place of the effect of onset */
    FlowWarnings(IntakeContext study, boolean general, WaveItems items, List<PersonCourse> courses) {
        this.study = study;
        this.general = general;
        this.items = items;
        this.courses = courses;
        policies = study.rules.policies();
    }

    /** @param likeIntervals whether the first wave seems to be an interval, whose blanks no imputation would mend */
    List<String> of(Flow flow, boolean likeIntervals) {
        List<String> ofColumns = study.warnings.stream().distinct().toList();
        ofColumns.stream().limit(MOST_OF_COLUMNS).forEach(warnings::add);
        if (ofColumns.size() > MOST_OF_COLUMNS) {
            warnings.add(Text.count(ofColumns.size() - MOST_OF_COLUMNS, "more warning is", "more warnings are")
                    + " not shown. Mend those above to see the rest.");
        }
        warnings.addAll(ScheduleWarnings.of(study, items, courses));
        warnOfGaps(likeIntervals);
        warnOfPolicies();
        warnOfUnused(flow.personWaves());
        warnOfMostlyImputed(flow);
        warnOfVitalStatus(flow.waves());
        warnOfReturnersAlone();
        warnOfEventsWhileAway();
        return warnings;
    }

    private void warnOfGaps(boolean likeIntervals) {
        if (policies.returnAfterMiss() != Policies.Gap.IMPUTE) {
            warn(
                    Event.RETURNED_AFTER_MISS,
                    "came back after a missed wave. They count as dropouts from the first miss, and"
                            + " their later data are not used (policies.return_after_miss)."
                            + wouldKeep("return_after_miss"));
        }
        if (policies.skippedItem() != Policies.Gap.IMPUTE) {
            warn(
                    Event.SKIPPED_ITEM,
                    "left " + study.attendance.columns("skipped_item") + " blank at a wave they attended."
                            + " They count as dropouts from that wave (policies.skipped_item)."
                            + wouldKeep("skipped_item"));
        }
        warn(
                Event.MISSING_BASELINE,
                "had no " + study.attendance.columns("missing_baseline")
                        + " at wave 0, and were excluded (policies.missing_baseline"
                        + switch (policies.missingBaseline()) {
                            case IMPUTE ->
                                ": a weight, or what decides who is in the cohort or in which arm, is not imputed).";
                            case CATEGORY ->
                                ": category applies only to baseline categories)." + wouldKeep("missing_baseline");
                            case EXCLUDE, REFUSE -> ")." + (likeIntervals ? "" : wouldKeep("missing_baseline"));
                        });
    }

    private String wouldKeep(String policy) {
        return " Setting it to impute would keep up to "
                + Text.count(study.attendance.unused(policy), "more person-wave.", "more person-waves.");
    }

    private void warnOfMostlyImputed(Flow flow) {
        for (Flow.Blanks column : flow.imputed()) {
            List<String> waves = flow.waves().stream()
                    .filter(wave -> 2 * column.byWave().get(wave.wave()) > Math.max(wave.seen(), 1))
                    .map(Flow.WaveCount::label)
                    .toList();
            if (!waves.isEmpty()) {
                warnings.add("Column " + column.column() + " is imputed for most people at "
                        + (waves.size() == 1 ? "wave " : "waves ") + Text.list(waves, "and")
                        + ", so the answer leans on its model, and on its being missing at random.");
            }
        }
    }

    /** Those who were away and died would then be left out, while those who were away and lived are counted. */
    private void warnOfReturnersAlone() {
        // An interval's row tells of the wave after it, whatever became of the person.
        int lag = study.rules.design().intervalRows() ? 1 : 0;
        boolean fateKnown = false;
        boolean fateUnknown = false;
        for (PersonCourse course : courses) {
            List<Status> after =
                    course.whileDue().dropWhile(Status.SEEN::equals).toList();
            if (!after.isEmpty() && after.get(0) != Status.DEAD) {
                fateKnown |= after.stream().skip(lag).anyMatch(status -> status != Status.UNKNOWN);
                fateUnknown |= after.contains(Status.UNKNOWN);
            }
        }
        if (fateUnknown
                && !fateKnown
                && courses.stream().anyMatch(course -> !course.away().isEmpty())) {
            warnings.add(
                    "Of the people who missed a wave, only those who came back have a known fate. Any who died while"
                            + " away are left out, so survival is too high. Add the deaths of people who left, or set"
                            + " policies.return_after_miss: dropout.");
        }
    }

    /** Where nobody comes back with the event, it may be what keeps people away. */
    private void warnOfEventsWhileAway() {
        int last = study.due.lastOpen();
        if (study.tally.of(Event.EVENT_AFTER_GAP) == 0
                && courses.stream()
                        .anyMatch(course ->
                                course.away().intersects(course.outcomes().assumedFree()))
                && courses.stream()
                        .anyMatch(course -> course.due(last)
                                && course.status()[last] != Status.DEAD
                                && course.outcomes().atWave()[last].missing())) {
            warnings.add(
                    "People who came back after a missed wave count as free of the event while away, and nobody came back with it."
                            + " Any who had it while away and stayed away are left out, so the risk is too low. Add the events of people who left, or set policies.return_after_miss: dropout.");
        }
    }

    private void warnOfPolicies() {
        warn(
                Event.MISSING_AS_CATEGORY,
                "had a missing baseline value, which is taken as a category of its own (policies.missing_baseline).");
        warn(
                Event.EXPOSED_AT_BASELINE,
                "had the exposure at wave 0, and were excluded (policies.exposed_at_baseline)."
                        + (general ? "" : " An analysis with regimes keeps them."));
        warn(
                Event.EXPOSURE_BLANK_AT_BASELINE,
                "had no exposure recorded at wave 0, and count as unexposed there (policies.exposure_blank_at_baseline).");
        warn(
                Event.EVENT_AFTER_GAP,
                "had the event recorded straight after a wave at which it is blank. It is dated where it is first recorded, so the risk at earlier waves may be too low. If its time is known, give it as columns.event_time.");
        warn(
                Event.DEATH_AFTER_GAP,
                "had their death recorded after a wave of unknown vital status. They count as alive until then, so survival at earlier waves may be too high. If every death is recorded, set policies.unknown_vital_status: alive, so that the absent who lived count too.");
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
                "missed a wave and had no time of death. They count as alive, which is right only if every death is recorded; if follow-up can end first, set columns.followed_until or columns.died.");
        warn(
                Event.DEATH_AFTER_FOLLOW_UP,
                "died after columns.followed_until. Their deaths count while the living are left out from then on, so survival is too low. If every death is recorded, remove that setting.");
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
        String consequence = switch (policies.unknownVitalStatus()) {
            case ALIVE -> "They count as alive";
            case DEAD -> "They count as dead";
            case UNKNOWN, REFUSE -> "They are left out of that wave's survival and response models";
        };
        // Where follow-up has a recorded end and no visit is needed, there is nothing to drop out of.
        boolean censoredOnly = general && roles.followUpEnds();
        warn(
                Event.UNKNOWN_VITAL_STATUS,
                censoredOnly && policies.unknownVitalStatus() == Policies.UnknownVitalStatus.UNKNOWN
                        ? "had their follow-up end alive before the last wave. From then on they are taken to fare like"
                                + " people with the same history who were still followed. If something else predicts both"
                                + " the end of follow-up and the outcome, add it to columns.baseline or columns.confounders."
                        : "had an unknown vital status at some wave. " + consequence
                                + " (policies.unknown_vital_status).");
        if (!dropouts && !censoredOnly && waves.stream().anyMatch(wave -> wave.unknown() > 0)) {
            warnings.add("Nobody is known to have dropped out alive, so survival is estimated only" + SEEN_OR_DIED);
        } else if (!roles.followUpEnds()) {
            warnOfMostlyUnknown();
        }
    }

    /** Ignores people who attended and skipped an item, as they do not show how absences are recorded. */
    private void warnOfMostlyUnknown() {
        for (int j = 1; j <= study.due.lastOpen(); j++) {
            int wave = j;
            List<Status> absent = courses.stream()
                    .filter(course ->
                            course.due(wave) && course.seen(wave - 1) && !items.attended(course.person(), wave))
                    .map(course -> course.away().get(wave) ? Status.ALIVE_UNSEEN : course.status()[wave])
                    .toList();
            int alive = Collections.frequency(absent, Status.ALIVE_UNSEEN);
            int unknown = Collections.frequency(absent, Status.UNKNOWN);
            if (unknown >= Limits.PUBLIC_COUNT && unknown > alive && absent.contains(Status.DEAD)) {
                warnings.add((alive == 0 ? "Nobody" : 4 * alive < unknown ? "Almost nobody" : "Only a minority")
                        + " is known to have dropped out alive by missing wave " + wave + ", where "
                        + Text.people(unknown) + " left with an unknown vital status. So survival is estimated mostly"
                        + SEEN_OR_DIED);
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

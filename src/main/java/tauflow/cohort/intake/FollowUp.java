package tauflow.cohort.intake;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Policies;
import tauflow.cohort.Status;
import tauflow.cohort.intake.PolicyTally.Event;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;

/** Follows an included person through the waves: when they drop out, and when they are first exposed. */
final class FollowUp {
    private final IntakeContext study;
    private final Policies policies;
    private final VitalStatus survival;
    private final ExposureReader exposure;
    private final OutcomeReader outcome;
    private final WaveItems items;

    FollowUp(IntakeContext study, VitalCodes codes, ExposureReader exposure, OutcomeReader outcome, WaveItems items) {
        this.study = study;
        this.exposure = exposure;
        this.outcome = outcome;
        this.items = items;
        policies = study.rules.policies();
        survival = new VitalStatus(study, codes, outcome, items);
    }

    PersonCourse of(PersonRows person) {
        Walk walk = new Walk(person);
        int lastDue = study.due.lastDue(person);
        for (int wave = 0; wave <= lastDue && wave <= walk.outcomes.eventWave(); wave++) {
            walk.take(wave);
        }
        walk.events.forEach(study.tally::add);
        study.tally.addIf(
                exposure.column().at(person.baseline()).missing() && !exposure.blank(person, person.baseline()),
                Event.EXPOSURE_BLANK_AT_BASELINE);
        return new PersonCourse(person, walk.status, walk.away, walk.onset, walk.outcomes, walk.death, lastDue);
    }

    /** One person, a wave at a time. */
    private final class Walk {
        private final PersonRows person;
        private final OutcomeReader.Outcomes outcomes;
        private final EventTimes.Timing death;
        private final Status[] status;
        private final @Nullable Occasion firstExposed;
        private final PersonCourse.Onset onset;
        private final BitSet away = new BitSet();
        private final Set<Event> events = EnumSet.noneOf(Event.class);
        private int lastSeen = -1;
        private boolean absent;

        /** Why they count as a dropout, once they do. */
        private Attendance.@Nullable Cause lost;

        Walk(PersonRows person) {
            this.person = person;
            outcomes = outcome.of(person);
            death = survival.death(person);
            status = survival.of(person, outcomes, death);
            firstExposed = exposure.absorbing() ? firstExposed(person) : null;
            onset = exposure.absorbing() ? onset(person, firstExposed) : PersonCourse.Onset.UNKNOWN;
        }

        void take(int wave) {
            List<String> blank = items.blank(person, outcomes, wave);
            if (onset.at(wave) == 1
                    && person.atWave()[wave] != null
                    && policies.exposureReverts() == Policies.ExposureReverts.EVER) {
                blank.remove(exposure.column().name());
            }
            if (status[wave].alive() && items.attended(person, wave)) {
                attend(wave, blank);
            } else if (status[wave].alive()
                    && blank.isEmpty()
                    && (wave == outcomes.eventWave() || !items.codedAbsent(person, wave))) {
                // Nobody misses a wave that asks nothing of them, and nobody comes back by one.
                if (lost == null && !absent) {
                    see(wave, blank);
                }
            } else {
                Occasion occasion = person.atWave()[wave];
                if (status[wave].alive() && blank.isEmpty() && occasion != null && items.answered(occasion)) {
                    events.add(Event.VALUES_WHILE_UNSEEN);
                }
                absent = true;
                if (lost == null && policies.returnAfterMiss() != Policies.Gap.IMPUTE) {
                    lost = Attendance.Cause.MISSED_WAVE;
                }
            }
        }

        private void attend(int wave, List<String> blank) {
            if (lost == null && wave > 0 && !blank.isEmpty()) {
                events.add(Event.SKIPPED_ITEM);
                refuseIf(policies.skippedItem(), "skipped_item", place(blank.get(0), person, wave) + "missing");
                lost = policies.skippedItem() == Policies.Gap.IMPUTE
                        ? null
                        : new Attendance.Cause("skipped_item", blank.get(0));
            }
            if (absent && (lost == null || lost.equals(Attendance.Cause.MISSED_WAVE))) {
                events.add(Event.RETURNED_AFTER_MISS);
            }
            if (absent && (lost == null || blank.isEmpty())) {
                absent = false;
                String column = outcome.name().isEmpty() ? exposure.column().name() : outcome.name();
                refuseIf(
                        policies.returnAfterMiss(),
                        "return_after_miss",
                        place(column, person, wave) + "seen again after a missed wave");
            }
            study.attendance.attended(wave, blank, lost);
            if (lost == null) {
                see(wave, blank);
            }
        }

        private void see(int wave, List<String> blank) {
            for (int missed = lastSeen + 1; missed < wave; missed++) {
                away.set(missed);
                countImputed(missed, items.unknownWhileAway(outcomes, missed));
            }
            countImputed(wave, blank);
            Arrays.fill(status, lastSeen + 1, wave == outcomes.eventWave() ? status.length : wave + 1, Status.SEEN);
            lastSeen = wave;
            if (wave == outcomes.eventWave()
                    && outcomes.assumedFree().get(wave - 1)
                    && items.outcomeMeasured(wave - 1)) {
                events.add(Event.EVENT_AFTER_GAP);
            }
            Occasion occasion = person.atWave()[wave];
            if (occasion != null && firstExposed != null && onset.at(wave) == 1) {
                checkReversion(person, firstExposed, occasion, events);
            }
        }

        private void countImputed(int wave, List<String> columns) {
            for (String column : columns) {
                boolean settled = column.equals(exposure.column().name()) && !Double.isNaN(onset.at(wave));
                if (!settled && !(outcome.event() && column.equals(outcome.name()))) {
                    study.attendance.imputed(column, wave);
                }
            }
        }
    }

    /** Visits between waves count too, since exposure at any of them makes a person exposed from then on. */
    private @Nullable Occasion firstExposed(PersonRows person) {
        Occasion first = null;
        for (Occasion occasion : person.followUp()) {
            if (exposure.at(person, occasion) == 1 && first == null) {
                first = occasion;
            }
        }
        return first;
    }

    private PersonCourse.Onset onset(PersonRows person, @Nullable Occasion firstExposed) {
        double exposedAt = firstExposed == null ? Double.POSITIVE_INFINITY : firstExposed.position();
        double unexposedAt = person.followUp().stream()
                .filter(occasion -> occasion.position() < exposedAt && exposure.at(person, occasion) == 0)
                .mapToDouble(Occasion::position)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
        int through = -1;
        int from = 0;
        for (int wave = 0; wave < study.layout.waves(); wave++) {
            double position = study.layout.position(person, wave);
            through = position <= unexposedAt ? wave : through;
            from = position < exposedAt ? wave + 1 : from;
        }
        return new PersonCourse.Onset(through, from);
    }

    private String place(String column, PersonRows person, int wave) {
        PersonRows rows = outcome.names().contains(column) ? study.layout.outcomeRows(person) : person;
        return study.variable(column).place(person, Objects.requireNonNullElse(rows.atWave()[wave], person.baseline()));
    }

    private void checkReversion(PersonRows person, Occasion firstExposed, Occasion occasion, Set<Event> events) {
        boolean reverted = exposure.at(person, occasion) == 0 && events.add(Event.EXPOSURE_REVERTED);
        if (reverted && policies.exposureReverts() == Policies.ExposureReverts.REFUSE) {
            study.problems.add(
                    exposure.column().place(person, occasion) + "unexposed after being exposed at "
                            + firstExposed.label(),
                    exposure.general()
                            ? "policies.exposure_reverts is refuse. Remove it to let the exposure start and stop."
                            : "The effect of onset needs an exposure that lasts. To carry the first exposure forward, set"
                                    + " policies.exposure_reverts: ever. To let it start and stop, compare regimes by adding:\n"
                                    + RegimeAdvice.alwaysAndNever(study.rules));
        }
    }

    private void refuseIf(Policies.Gap policy, String name, String problem) {
        if (policy == Policies.Gap.REFUSE) {
            study.problems.add(
                    problem,
                    "policies." + name
                            + " is refuse. With dropout, such people drop out at their first gap; with impute, they are kept.");
        }
    }
}

package tauflow.cohort.intake;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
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
        OutcomeReader.Outcomes outcomes = outcome.of(person);
        Status[] status = survival.of(person, outcomes);
        Occasion firstExposed = exposure.absorbing() ? firstExposed(person) : null;
        Set<Event> events = EnumSet.noneOf(Event.class);
        int onset = status.length;
        Attendance.Cause lost = null;
        boolean missed = false;
        for (int wave = 0; wave < status.length && wave <= outcomes.eventWave(); wave++) {
            Occasion occasion = person.atWave()[wave];
            boolean exposed =
                    occasion != null && firstExposed != null && firstExposed.position() <= occasion.position();
            List<String> blank = items.blank(person, outcomes, wave);
            if (exposed && policies.exposureReverts() == Policies.ExposureReverts.EVER) {
                blank.remove(exposure.column().name());
            }
            boolean event = wave == outcomes.eventWave();
            boolean attended = status[wave].alive() && items.attended(person, wave);
            // Nobody misses a wave that asks nothing of them.
            boolean excused = status[wave].alive() && blank.isEmpty() && (event || !items.codedAbsent(person, wave));
            if (!attended && !excused) {
                if (status[wave].alive() && blank.isEmpty() && occasion != null && items.answered(occasion)) {
                    events.add(Event.VALUES_WHILE_UNSEEN);
                }
                missed = true;
                lost = lost == null ? Attendance.Cause.MISSED_WAVE : lost;
                continue;
            }
            if (lost == null && !blank.isEmpty()) {
                lost = new Attendance.Cause("skipped_item", blank.get(0));
                refuseIf(policies.skippedItem(), "skipped_item", place(blank.get(0), person, wave) + "missing");
            } else if (missed && attended && blank.isEmpty()) {
                missed = false;
                String column = outcome.name().isEmpty() ? exposure.column().name() : outcome.name();
                refuseIf(
                        policies.returnAfterMiss(),
                        "return_after_miss",
                        place(column, person, wave) + "seen again after a missed wave");
            }
            if (attended) {
                study.attendance.attended(wave, blank, lost);
            }
            if (lost == null) {
                Arrays.fill(status, wave, event ? status.length : wave + 1, Status.SEEN);
                if (exposed) {
                    onset = Math.min(onset, wave);
                    checkReversion(person, requireNonNull(firstExposed), requireNonNull(occasion), events);
                }
            } else if (attended) {
                events.add(lost.equals(Attendance.Cause.MISSED_WAVE) ? Event.RETURNED_AFTER_MISS : Event.SKIPPED_ITEM);
            }
        }
        events.forEach(study.tally::add);
        study.tally.addIf(
                exposure.column().at(person.baseline()).missing() && !exposure.blank(person, person.baseline()),
                Event.EXPOSURE_BLANK_AT_BASELINE);
        return new PersonCourse(person, status, onset, outcomes);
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

    private String place(String column, PersonRows person, int wave) {
        PersonRows rows = column.equals(outcome.name()) ? study.layout.outcomeRows(person) : person;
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
                    problem, "policies." + name + " is refuse. With dropout, such people drop out at their first gap.");
        }
    }
}

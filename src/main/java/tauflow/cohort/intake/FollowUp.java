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
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;

/** Follows an included person through the waves: when they drop out, and when they are first exposed. */
final class FollowUp {
    private final IntakeContext study;
    private final Policies policies;
    private final VitalCodes codes;
    private final VitalStatus survival;
    private final ExposureReader exposure;
    private final List<ColumnReader> items;

    FollowUp(IntakeContext study, VitalCodes codes, ExposureReader exposure) {
        this.study = study;
        this.codes = codes;
        this.exposure = exposure;
        policies = study.rules.policies();
        survival = new VitalStatus(study, codes);
        items = study.rules.columns().items().stream().map(study::variable).toList();
    }

    PersonCourse of(PersonRows person) {
        Status[] status = survival.of(person);
        Occasion firstExposed = firstExposed(person);
        Set<Event> events = EnumSet.noneOf(Event.class);
        int onset = status.length;
        Attendance.Cause lost = null;
        boolean missed = false;
        for (int wave = 0; wave < status.length; wave++) {
            Occasion occasion = person.atWave()[wave];
            boolean exposed =
                    occasion != null && firstExposed != null && firstExposed.position() <= occasion.position();
            List<ColumnReader> blank = occasion == null ? items : blankItems(occasion, exposed);
            if (occasion == null || !status[wave].alive() || !codes.attended(person, occasion)) {
                if (status[wave].alive() && blank.isEmpty()) {
                    events.add(Event.VALUES_WHILE_UNSEEN);
                }
                missed = true;
                lost = lost == null ? Attendance.Cause.MISSED_WAVE : lost;
                continue;
            }
            if (lost == null && !blank.isEmpty()) {
                lost = new Attendance.Cause("skipped_item", blank.get(0).name());
                refuseIf(policies.skippedItem(), "skipped_item", blank.get(0).place(person, occasion) + "missing");
            } else if (missed && blank.isEmpty()) {
                missed = false;
                refuseIf(
                        policies.returnAfterMiss(),
                        "return_after_miss",
                        items.get(items.size() - 1).place(person, occasion) + "seen again after a missed wave");
            }
            for (ColumnReader item : blank) {
                study.attendance.blank(item, wave);
            }
            study.attendance.attended(lost);
            if (lost != null) {
                events.add(lost.equals(Attendance.Cause.MISSED_WAVE) ? Event.RETURNED_AFTER_MISS : Event.SKIPPED_ITEM);
            } else {
                status[wave] = Status.SEEN;
                if (exposed) {
                    onset = Math.min(onset, wave);
                    checkReversion(person, requireNonNull(firstExposed), occasion, events);
                }
            }
        }
        events.forEach(study.tally::add);
        return new PersonCourse(person, status, onset);
    }

    /** Visits between waves count too, since exposure at any of them makes a person exposed from then on. */
    private @Nullable Occasion firstExposed(PersonRows person) {
        double start = requireNonNull(person.atWave()[0]).position();
        double end = Arrays.stream(person.atWave())
                .filter(Objects::nonNull)
                .mapToDouble(Occasion::position)
                .max()
                .orElse(start);
        Occasion first = null;
        for (Occasion occasion : person.occasions()) {
            boolean followed = occasion.position() > start && occasion.position() <= end;
            if (followed && exposure.at(person, occasion) == 1 && first == null) {
                first = occasion;
            }
        }
        return first;
    }

    private List<ColumnReader> blankItems(Occasion occasion, boolean exposed) {
        boolean carried = exposed && policies.exposureReverts() == Policies.ExposureReverts.EVER;
        return items.stream()
                .filter(item -> item.at(occasion).missing() && !(carried && item.equals(exposure.column())))
                .toList();
    }

    private void checkReversion(PersonRows person, Occasion firstExposed, Occasion occasion, Set<Event> events) {
        boolean reverted = exposure.at(person, occasion) == 0 && events.add(Event.EXPOSURE_REVERTED);
        if (reverted && policies.exposureReverts() == Policies.ExposureReverts.REFUSE) {
            study.problems.add(
                    exposure.column().place(person, occasion) + "unexposed after being exposed at "
                            + firstExposed.label(),
                    "The effect of onset needs an exposure that lasts. To carry the first exposure forward, set"
                            + " policies.exposure_reverts: ever. To let it start and stop, compare regimes by adding:\n"
                            + RegimeAdvice.ALWAYS_AND_NEVER);
        }
    }

    private void refuseIf(Policies.Gap policy, String name, String problem) {
        if (policy == Policies.Gap.REFUSE) {
            study.problems.add(
                    problem, "policies." + name + " is refuse. With dropout, such people drop out at their first gap.");
        }
    }
}

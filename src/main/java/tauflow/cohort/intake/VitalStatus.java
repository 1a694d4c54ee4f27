package tauflow.cohort.intake;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Policies;
import tauflow.cohort.Roles;
import tauflow.cohort.Status;
import tauflow.cohort.Text;
import tauflow.cohort.intake.PolicyTally.Event;
import tauflow.cohort.intake.VitalCodes.Said;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;
import tauflow.cohort.layout.TimeScale;

/** Works out whether a person is alive, dead or of unknown status at each wave, and finds contradictions. */
final class VitalStatus {
    private static final String AFTER_DEATH =
            "Nobody can be seen or alive after their death: correct one of the two records.";

    private final IntakeContext study;
    private final VitalCodes codes;
    private final OutcomeReader outcome;
    private final WaveItems items;
    private final @Nullable EventTimes deathTimes;
    private final @Nullable EventTimes followUpEnds;

    VitalStatus(IntakeContext study, VitalCodes codes, OutcomeReader outcome, WaveItems items) {
        this.study = study;
        this.codes = codes;
        this.outcome = outcome;
        this.items = items;
        Roles roles = study.rules.columns();
        EventFlag died = roles.died() == null ? null : EventFlag.ofDeath(study, roles.died());
        deathTimes = roles.deathTime() == null ? null : new EventTimes(study, roles.deathTime(), died, "death");
        followUpEnds =
                roles.followedUntil() == null ? null : new EventTimes(study, roles.followedUntil(), null, "death");
    }

    EventTimes.Timing death(PersonRows person) {
        return deathTimes == null ? EventTimes.Timing.UNKNOWN : withinFollowUp(person, deathTimes.of(person));
    }

    /** Each wave's status, with {@code ALIVE_UNSEEN} for everyone alive: who was seen is decided afterwards. */
    Status[] of(PersonRows person, OutcomeReader.Outcomes outcomes, EventTimes.Timing death) {
        Status[] status = new Status[study.due.lastDue(person) + 1];
        boolean noDeaths = deathTimes == null && study.rules.columns().vital() == null;
        Arrays.fill(status, noDeaths ? Status.ALIVE_UNSEEN : Status.UNKNOWN);
        if (items.allowsUnmeasured()) {
            status[0] = Status.ALIVE_UNSEEN;
        }
        applyOccasions(study.layout.outcomeRows(person), status);
        applyAnswers(person, status);
        if (deathTimes != null) {
            applyLife(person, death, status);
        }
        applyEvent(person, outcomes, status);
        dateDeathAfterGap(status);
        applyPolicy(person, status, outcomes.eventWave());
        Status[] all = Arrays.copyOf(status, study.layout.waves());
        Arrays.fill(
                all,
                status.length,
                all.length,
                status[status.length - 1] == Status.DEAD ? Status.DEAD : Status.UNKNOWN);
        return all;
    }

    private void applyOccasions(PersonRows person, Status[] status) {
        Occasion death = null;
        double lastPosition = study.due.lastPosition(person);
        for (Occasion occasion : person.occasions()) {
            if (occasion.position() > lastPosition) {
                break;
            }
            Said said = codes.at(person, occasion);
            if (said == Said.DEAD && death == null) {
                death = occasion;
            }
            // An event's flag is often filled in on the rows of the dead.
            boolean measured = !outcome.cell(occasion).missing() && !(outcome.event() && death != null);
            boolean alive = said == Said.ALIVE
                    || said == Said.ALIVE_UNSEEN
                    || (said == Said.NOTHING && (measured || (death == null && visited(occasion))));
            if (death != null && (alive || measured)) {
                ColumnReader column = measured
                        ? requireNonNull(outcome.filledAt(occasion))
                        : study.variable(requireNonNull(study.rules.columns().vital()));
                study.problems.add(
                        column.place(person, occasion)
                                + (measured
                                        ? "seen, with " + column.at(occasion).quoted()
                                        : "alive") + ", but dead at "
                                + death.label() + " (" + study.table.place(death.row()) + ")",
                        AFTER_DEATH + (measured ? laterDeathsRemedy() + " " + column.missingCodeRemedy() : ""));
            }
            for (int wave = 0; wave < status.length; wave++) {
                boolean taken = occasion.equals(person.atWave()[wave]);
                double position = study.layout.positions()[wave];
                if (alive && (taken || position <= occasion.position())) {
                    status[wave] = Status.ALIVE_UNSEEN;
                } else if (said == Said.DEAD
                        && status[wave] == Status.UNKNOWN
                        && (taken || position >= occasion.position())) {
                    status[wave] = Status.DEAD;
                }
            }
        }
    }

    /** One column of vital status a person is often from a later linkage to deaths. */
    private String laterDeathsRemedy() {
        Roles roles = study.rules.columns();
        return roles.atEndOnly(requireNonNull(roles.vital()))
                ? " If these deaths came after the outcome was measured, remove " + Text.quote(roles.vital())
                        + " from columns."
                : "";
    }

    // A visit with any item shows that the person came. A wave's row may be a placeholder, so it needs the outcome.
    private boolean visited(Occasion occasion) {
        return study.rules.columns().time() != null
                && (items.answered(occasion)
                        || (!outcome.event() && !outcome.cell(occasion).missing()));
    }

    /** Where a wave's row has no outcome to show that the person came, its other items do, unless they had died. */
    private void applyAnswers(PersonRows person, Status[] status) {
        for (int wave = 1; wave < status.length; wave++) {
            Occasion occasion = person.atWave()[wave];
            if (status[wave] == Status.UNKNOWN
                    && (outcome.closesInterval() || !items.outcomeMeasured(wave))
                    && occasion != null
                    && codes.atWave(person, wave) == Said.NOTHING
                    && items.answered(occasion)) {
                Arrays.fill(status, 0, wave + 1, Status.ALIVE_UNSEEN);
            }
        }
    }

    /** A blank time of death shows that someone lived only for as long as they were followed. */
    private EventTimes.Timing withinFollowUp(PersonRows person, EventTimes.Timing death) {
        if (followUpEnds == null) {
            return death;
        }
        double end = followUpEnds.latest(person);
        study.tally.addIf(Double.isFinite(end) && death.time() > end, Event.DEATH_AFTER_FOLLOW_UP);
        return death.presumed() ? new EventTimes.Timing(Double.NaN, end) : death;
    }

    private void applyLife(PersonRows person, EventTimes.Timing death, Status[] status) {
        boolean visits = study.rules.columns().time() != null;
        boolean outranked = false;
        boolean presumed = false;
        for (Occasion occasion : visits ? person.occasions() : List.<Occasion>of()) {
            if (visited(occasion) && occasion.position() > death.time()) {
                refuseSeenAfterDeath(person, occasion);
            }
        }
        for (int wave = 0; wave < status.length; wave++) {
            double nominal = study.nominalTime(wave);
            Occasion occasion = person.atWave()[wave];
            if (status[wave] == Status.UNKNOWN && death.by(nominal)) {
                status[wave] = Status.DEAD;
            } else if (status[wave] == Status.UNKNOWN && death.notBy(nominal)) {
                status[wave] = Status.ALIVE_UNSEEN;
                presumed |= death.presumed();
            } else if (death.by(nominal)
                    && outcome.event()
                    && study.rules.design().intervalRows()
                    && (occasion == null || !items.answered(occasion))) {
                // An interval's "no event" is written for those who died in it too.
                status[wave] = Status.DEAD;
            } else if (death.by(nominal)) {
                outranked = true;
                if (!visits && !shortlyBefore(death.time(), wave)) {
                    refuseSeenAfterDeath(
                            person, occasion == null ? person.occasions().get(0) : occasion);
                }
            }
        }
        study.tally.addIf(outranked, Event.SEEN_OUTRANKED_DEATH);
        study.tally.addIf(presumed, Event.NO_DEATH_TIME);
    }

    /** Whoever had the event lived until then, even if they died before the same wave. */
    private void applyEvent(PersonRows person, OutcomeReader.Outcomes outcomes, Status[] status) {
        int eventWave = outcomes.eventWave();
        for (int wave = 0; wave <= outcomes.aliveThrough(); wave++) {
            status[wave] = status[wave] == Status.UNKNOWN ? Status.ALIVE_UNSEEN : status[wave];
        }
        if (eventWave < status.length) {
            if (status[eventWave - 1] == Status.DEAD) {
                study.problems.add(
                        study.variable(outcome.name()).place(person, person.baseline())
                                + "the event comes after the person's death",
                        AFTER_DEATH);
            }
            study.tally.addIf(status[eventWave] == Status.DEAD, Event.EVENT_OUTRANKED_DEATH);
            Arrays.fill(status, 0, eventWave + 1, Status.ALIVE_UNSEEN);
        }
    }

    /** Where returners are kept, so must those be who were away and died, or survival would come out too high. */
    private void dateDeathAfterGap(Status[] status) {
        Policies policies = study.rules.policies();
        int gap = Arrays.asList(status).indexOf(Status.UNKNOWN);
        int death = Arrays.asList(status).indexOf(Status.DEAD);
        if (0 <= gap
                && gap < death
                && policies.returnAfterMiss() == Policies.Gap.IMPUTE
                && policies.unknownVitalStatus() == Policies.UnknownVitalStatus.UNKNOWN) {
            Arrays.fill(status, gap, death, Status.ALIVE_UNSEEN);
            study.tally.add(Event.DEATH_AFTER_GAP);
        }
    }

    /** Within the window, or else nearer to this wave than to its neighbour. */
    private boolean shortlyBefore(double death, int wave) {
        Double window = study.rules.waves().window();
        double reach = window != null
                ? window
                : Math.abs(study.nominalTime(wave) - study.nominalTime(wave == 0 ? 1 : wave - 1)) / 2;
        return TimeScale.since(death, study.nominalTime(wave)) <= reach;
    }

    private void refuseSeenAfterDeath(PersonRows person, Occasion occasion) {
        ColumnReader time = study.variable(requireNonNull(study.rules.columns().deathTime()));
        study.problems.add(time.place(person, occasion) + "the person was seen after their time of death", AFTER_DEATH);
    }

    /** Nothing is asked of the waves after an event. */
    private void applyPolicy(PersonRows person, Status[] status, int eventWave) {
        int first = Arrays.asList(status).indexOf(Status.UNKNOWN);
        if (first < 0 || first > eventWave) {
            return;
        }
        study.tally.add(Event.UNKNOWN_VITAL_STATUS);
        Policies.UnknownVitalStatus policy = study.rules.policies().unknownVitalStatus();
        if (policy == Policies.UnknownVitalStatus.REFUSE) {
            study.problems.add(
                    study.table.place(person.occasions().get(0).row()) + ", person " + Text.brief(person.id())
                            + ": vital status at wave " + study.layout.labels().get(first) + " is unknown",
                    "policies.unknown_vital_status is refuse. Its other choices are unknown, alive and dead.");
        }
        Status taken = switch (policy) {
            case ALIVE -> Status.ALIVE_UNSEEN;
            case DEAD -> Status.DEAD;
            case UNKNOWN, REFUSE -> Status.UNKNOWN;
        };
        Arrays.setAll(status, wave -> status[wave] == Status.UNKNOWN ? taken : status[wave]);
    }
}

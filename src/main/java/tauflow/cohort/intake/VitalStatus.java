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
    private final ColumnReader outcome;
    private final List<ColumnReader> items;
    private final @Nullable DeathTimes deathTimes;

    VitalStatus(IntakeContext study, VitalCodes codes) {
        this.study = study;
        this.codes = codes;
        Roles roles = study.rules.columns();
        outcome = study.variable(roles.outcome());
        items = roles.items().stream().map(study::variable).toList();
        deathTimes = roles.deathTime() == null ? null : new DeathTimes(study, roles.deathTime());
    }

    /** Each wave's status, with {@code ALIVE_UNSEEN} for everyone alive: who was seen is decided afterwards. */
    Status[] of(PersonRows person) {
        Status[] status = new Status[study.layout.waves()];
        boolean noDeaths = deathTimes == null && study.rules.columns().vital() == null;
        Arrays.fill(status, noDeaths ? Status.ALIVE_UNSEEN : Status.UNKNOWN);
        applyOccasions(person, status);
        if (deathTimes != null) {
            applyLife(person, deathTimes.of(person), status);
        }
        applyPolicy(person, status);
        return status;
    }

    private void applyOccasions(PersonRows person, Status[] status) {
        Occasion death = null;
        for (Occasion occasion : person.occasions()) {
            Said said = codes.at(person, occasion);
            boolean measured = !outcome.at(occasion).missing();
            if (said == Said.DEAD && death == null) {
                death = occasion;
            }
            boolean alive = said == Said.ALIVE
                    || said == Said.ALIVE_UNSEEN
                    || (said == Said.NOTHING && (measured || (death == null && attended(occasion))));
            if (death != null && (alive || measured)) {
                study.problems.add(
                        study.variable(
                                                measured
                                                        ? outcome.name()
                                                        : requireNonNull(study.rules
                                                                .columns()
                                                                .vital()))
                                        .place(person, occasion)
                                + (measured
                                        ? "seen, with " + outcome.at(occasion).quoted()
                                        : "alive") + ", but dead at "
                                + death.label() + " (" + study.table.place(death.row()) + ")",
                        AFTER_DEATH + (measured ? " " + outcome.missingCodeRemedy() : ""));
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

    // A visit with any item shows that the person came. A wave's row may be a placeholder, so it needs the outcome.
    private boolean attended(Occasion occasion) {
        return study.rules.columns().time() != null
                && items.stream().anyMatch(item -> !item.at(occasion).missing());
    }

    private void applyLife(PersonRows person, DeathTimes.Life life, Status[] status) {
        boolean visits = study.rules.columns().time() != null;
        boolean outranked = false;
        boolean presumed = false;
        for (Occasion occasion : visits ? person.occasions() : List.<Occasion>of()) {
            if (attended(occasion) && occasion.position() > life.death()) {
                refuseSeenAfterDeath(person, occasion);
            }
        }
        for (int wave = 0; wave < status.length; wave++) {
            double nominal = nominal(wave);
            Occasion occasion = person.atWave()[wave];
            if (status[wave] == Status.UNKNOWN && life.death() <= nominal) {
                status[wave] = Status.DEAD;
            } else if (status[wave] == Status.UNKNOWN && (life.death() > nominal || life.aliveUntil() >= nominal)) {
                status[wave] = Status.ALIVE_UNSEEN;
                presumed |= life.aliveUntil() == Double.POSITIVE_INFINITY;
            } else if (life.death() <= nominal) {
                outranked = true;
                if (!visits && !shortlyBefore(life.death(), wave)) {
                    refuseSeenAfterDeath(
                            person, occasion == null ? person.occasions().get(0) : occasion);
                }
            }
        }
        study.tally.addIf(!Double.isNaN(life.death()), Event.DEATH_RECORDED);
        study.tally.addIf(outranked, Event.SEEN_OUTRANKED_DEATH);
        study.tally.addIf(presumed, Event.NO_DEATH_TIME);
    }

    /** Within the window, or else nearer to this wave than to its neighbour. */
    private boolean shortlyBefore(double death, int wave) {
        Double window = study.rules.waves().window();
        double reach = window != null ? window : Math.abs(nominal(wave) - nominal(wave == 0 ? 1 : wave - 1)) / 2;
        return TimeScale.since(death, nominal(wave)) <= reach;
    }

    private double nominal(int wave) {
        return study.rules.waves().at().get(wave).number();
    }

    private void refuseSeenAfterDeath(PersonRows person, Occasion occasion) {
        ColumnReader time = study.variable(requireNonNull(study.rules.columns().deathTime()));
        study.problems.add(time.place(person, occasion) + "the person was seen after their time of death", AFTER_DEATH);
    }

    private void applyPolicy(PersonRows person, Status[] status) {
        int first = Arrays.asList(status).indexOf(Status.UNKNOWN);
        if (first < 0) {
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

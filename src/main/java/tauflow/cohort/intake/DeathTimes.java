package tauflow.cohort.intake;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Field;
import tauflow.cohort.Value;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;
import tauflow.cohort.layout.TimeScale;

/** Reads a time of death, or an end of follow-up with whether it was a death. */
final class DeathTimes {
    /**
     * What is known of one life, on the scale of {@code waves.at}.
     *
     * @param death NaN if none is recorded
     * @param aliveUntil the last time at which the person is known to be alive, if no death is recorded
     */
    record Life(double death, double aliveUntil) {}

    private final IntakeContext study;
    private final Field time;
    private final @Nullable ColumnReader died;
    private final Set<String> diedCodes;

    DeathTimes(IntakeContext study, String column) {
        this.study = study;
        time = study.table.require(column);
        String event = study.rules.columns().died();
        died = event == null ? null : study.variable(event);
        diedCodes = Value.keys(study.rules.codes().died());
        if (event != null) {
            study.warnOfAbsentCodes("codes.died", event, study.rules.codes().died());
        }
    }

    /** Rows may differ, as follow-up lengthens between deliveries, so long as they do not contradict each other. */
    Life of(PersonRows person) {
        double death = Double.NaN;
        double aliveUntil = Double.NEGATIVE_INFINITY;
        for (Occasion occasion :
                study.rules.columns().wide() ? person.occasions().subList(0, 1) : person.occasions()) {
            double when = TimeScale.since(person.origin(), study.clock.read(time, occasion.row(), person.id()));
            double event = died == null ? (Double.isNaN(when) ? Double.NaN : 1) : event(died, person, occasion);
            if (event == 1 && Double.isNaN(when)) {
                refuse(person, occasion, "the person died, but the time of death or of entry is missing");
            } else if (event == 1 && !Double.isNaN(death) && death != when) {
                refuse(person, occasion, "the person's rows give two times of death");
            } else if (event == 1) {
                death = when;
            } else if (!Double.isNaN(event) && !Double.isNaN(when)) {
                aliveUntil = Math.max(aliveUntil, when);
            } else if (!Double.isNaN(time.cell(occasion.row()).number()) && Double.isNaN(when)) {
                refuse(person, occasion, "the time of entry that this counts from is missing");
            }
            if (aliveUntil > death) {
                refuse(person, occasion, "the person's rows give a follow-up that ends after their death");
            }
        }
        boolean presumedAlive = died == null && Double.isNaN(death);
        return new Life(death, presumedAlive ? Double.POSITIVE_INFINITY : aliveUntil);
    }

    private double event(ColumnReader column, PersonRows person, Occasion occasion) {
        Value value = column.at(occasion);
        if (value.missing()) {
            return Double.NaN;
        }
        if (!diedCodes.isEmpty()) {
            return value.in(diedCodes) ? 1 : 0;
        }
        double saysAlive = VitalCodes.aliveByWord(value);
        double event = Double.isNaN(saysAlive) ? value.flag() : 1 - saysAlive;
        if (Double.isNaN(event)) {
            study.problems.add(
                    column.place(person, occasion) + value.quoted() + " is not 0/1, yes/no or true/false",
                    "List the values that mean a death as codes.died.");
        }
        return event;
    }

    private void refuse(PersonRows person, Occasion occasion, String problem) {
        study.problems.add(
                study.variable(time.name()).place(person, occasion) + problem,
                "Correct the time, or leave the person out with a filter.");
    }
}

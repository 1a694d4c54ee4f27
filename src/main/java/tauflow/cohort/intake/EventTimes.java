package tauflow.cohort.intake;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Field;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;
import tauflow.cohort.layout.TimeScale;

/** Reads the time of a death or of a first event, or an end of follow-up with whether it was one. */
final class EventTimes {
    /**
     * What is known of one person, on the scale of {@code waves.at}.
     *
     * @param time NaN if none is recorded
     * @param freeUntil the last time at which it is known not to have happened, if none is recorded; infinite where
     *     that is only presumed
     */
    record Timing(double time, double freeUntil) {
        static final Timing UNKNOWN = new Timing(Double.NaN, Double.NEGATIVE_INFINITY);

        boolean by(double when) {
            return time <= when;
        }

        boolean notBy(double when) {
            return time > when || freeUntil >= when;
        }

        boolean presumed() {
            return freeUntil == Double.POSITIVE_INFINITY;
        }
    }

    private static final String NO_ENTRY = "the time of entry that this counts from is missing";

    private final IntakeContext study;
    private final Field time;
    private final @Nullable EventFlag flag;
    private final String what;

    /** @param what "death" or "event" */
    EventTimes(IntakeContext study, String column, @Nullable EventFlag flag, String what) {
        this.study = study;
        this.flag = flag;
        this.what = what;
        time = study.table.require(column);
    }

    /** Rows may differ, as follow-up lengthens between deliveries, so long as they do not contradict each other. */
    Timing of(PersonRows person) {
        double recorded = Double.NaN;
        double freeUntil = Double.NEGATIVE_INFINITY;
        for (Occasion occasion : rowsOf(person)) {
            // A row that starts at or after a first event is a later spell, with an event of its own.
            if (what.equals("event") && study.rules.columns().time() != null && occasion.position() >= recorded) {
                break;
            }
            double when = TimeScale.since(person.origin(), study.clock.read(time, occasion.row(), person.id()));
            double event = flag == null ? (Double.isNaN(when) ? Double.NaN : 1) : flag.at(person, occasion);
            if (event == 1 && Double.isNaN(when)) {
                refuse(
                        person,
                        occasion,
                        (what.equals("death") ? "the person died" : "the person had the event") + ", but the time of "
                                + what + " or of entry is missing");
            } else if (event == 1 && !Double.isNaN(recorded) && recorded != when) {
                refuse(person, occasion, "the person's rows give two times of " + what);
            } else if (event == 1) {
                recorded = when;
            } else if (!Double.isNaN(event) && !Double.isNaN(when)) {
                freeUntil = Math.max(freeUntil, when);
            } else if (!Double.isNaN(time.cell(occasion.row()).number()) && Double.isNaN(when)) {
                refuse(person, occasion, NO_ENTRY);
            }
            if (freeUntil > recorded) {
                refuse(person, occasion, "the person's rows give a follow-up that ends after their " + what);
            }
        }
        return new Timing(recorded, flag == null && Double.isNaN(recorded) ? Double.POSITIVE_INFINITY : freeUntil);
    }

    /** The latest time in any of a person's rows; negative infinity if all are blank. */
    double latest(PersonRows person) {
        double latest = Double.NEGATIVE_INFINITY;
        for (Occasion occasion : rowsOf(person)) {
            double written = study.clock.read(time, occasion.row(), person.id());
            if (!Double.isNaN(written) && Double.isNaN(person.origin())) {
                refuse(person, occasion, NO_ENTRY);
            } else if (!Double.isNaN(written)) {
                latest = Math.max(latest, TimeScale.since(person.origin(), written));
            }
        }
        return latest;
    }

    private List<Occasion> rowsOf(PersonRows person) {
        return study.rules.columns().wide()
                ? person.occasions().subList(0, 1)
                : Stream.concat(person.occasions().stream(), person.untimed().stream())
                        .toList();
    }

    private void refuse(PersonRows person, Occasion occasion, String problem) {
        study.problems.add(
                study.variable(time.name()).place(person, occasion) + problem,
                "Correct the time, or leave the person out with a filter.");
    }
}

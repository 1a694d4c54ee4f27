package tauflow.cohort.intake;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import tauflow.cohort.ExactTimes;
import tauflow.cohort.Policies;
import tauflow.cohort.Roles;
import tauflow.cohort.Status;
import tauflow.cohort.intake.EventTimes.Timing;

/** Puts people's times of death, event and censoring on the scale of waves, in agreement with their vital status. */
final class FollowUpEnds {
    /** How far into the next wave a death is put, where the person was seen at a wave whose nominal time follows it. */
    private static final double JUST_AFTER = 1e-6;

    private final IntakeContext study;
    private final int last;

    private record End(double time, boolean happened) {
        End censoredAt(double limit) {
            return time > limit ? new End(limit, false) : this;
        }
    }

    private FollowUpEnds(IntakeContext study) {
        this.study = study;
        last = study.layout.waves() - 1;
    }

    static ExactTimes of(IntakeContext study, List<PersonCourse> courses) {
        FollowUpEnds ends = new FollowUpEnds(study);
        Roles roles = study.rules.columns();
        return new ExactTimes(
                roles.deathTime() == null ? ExactTimes.Ends.NONE : ends.all(courses, ends::death),
                roles.eventTime() == null ? ExactTimes.Ends.NONE : ends.all(courses, ends::event));
    }

    private ExactTimes.Ends all(List<PersonCourse> courses, Function<PersonCourse, End> read) {
        ExactTimes.Ends all = new ExactTimes.Ends(new double[courses.size()], new boolean[courses.size()]);
        for (int person = 0; person < courses.size(); person++) {
            End end = read.apply(courses.get(person)).censoredAt(limit(courses.get(person)));
            all.time()[person] = end.time();
            all.happened()[person] = end.happened();
        }
        return all;
    }

    /** Times are used up to the cut, within the first wave that is not due. But vital status by wave says nothing there. */
    private double limit(PersonCourse course) {
        int wave = study.rules.columns().vital() == null ? course.lastDue() + 1 : course.lastDue();
        return Math.min(
                inWaves(study.due.cut(course.person())),
                Math.min(Math.min(wave, study.due.lastOpen()), study.lateEntry.lastWave(course.person())));
    }

    private End death(PersonCourse course) {
        End written = written(course.death());
        Timing event = course.outcomes().timing();
        int alive = lastAlive(course);
        double time =
                Math.max(written.time(), event.presumed() ? 0 : written(event).time());
        int dead = Arrays.asList(course.status()).indexOf(Status.DEAD);
        if (!written.happened() && dead < 0) {
            boolean presumed = study.rules.policies().unknownVitalStatus() == Policies.UnknownVitalStatus.ALIVE;
            return new End(presumed ? last : Math.max(time, alive), false);
        }
        // A death with no time comes from policies.unknown_vital_status, and is put where follow-up ended.
        return new End(time > alive ? time : alive + JUST_AFTER, true);
    }

    private End event(PersonCourse course) {
        Timing timing = course.outcomes().timing();
        End written = written(timing);
        if (written.happened()) {
            return written;
        }
        if (study.rules.columns().deathTime() != null) {
            return written.censoredAt(death(course).time());
        }
        // Vital status by wave dates a death to its wave, and shows nothing of someone who is lost.
        int dead = Arrays.asList(course.status()).indexOf(Status.DEAD);
        return written.censoredAt(
                dead >= 0
                        ? dead
                        : timing.presumed() && study.rules.columns().vital() != null ? lastAlive(course) : last);
    }

    /** The status at an event's wave, and after it, says nothing of death. */
    private int lastAlive(PersonCourse course) {
        int wave = Math.min(last, course.outcomes().eventWave() - 1);
        while (wave > 0 && !course.status()[wave].alive()) {
            wave--;
        }
        return wave;
    }

    private End written(Timing timing) {
        boolean happened = !Double.isNaN(timing.time());
        return new End(inWaves(happened ? timing.time() : timing.freeUntil()), happened);
    }

    /** Infinite beyond the last wave. */
    private double inWaves(double time) {
        if (time <= study.nominalTime(0)) {
            return 0;
        }
        for (int wave = 1; wave <= last; wave++) {
            double from = study.nominalTime(wave - 1);
            double to = study.nominalTime(wave);
            if (time <= to) {
                return Math.max(Math.nextUp(wave - 1.0), wave - 1 + (time - from) / (to - from));
            }
        }
        return Double.POSITIVE_INFINITY;
    }
}

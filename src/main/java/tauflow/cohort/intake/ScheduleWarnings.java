package tauflow.cohort.intake;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Cell;
import tauflow.cohort.Limits;
import tauflow.cohort.Roles;
import tauflow.cohort.Status;
import tauflow.cohort.Text;
import tauflow.cohort.intake.EventTimes.Timing;
import tauflow.cohort.layout.TimeScale;

/** Warns where the waves do not fit the data's times: in another unit, or with a last wave that is still being collected. */
final class ScheduleWarnings {
    private static final int ENOUGH_PEOPLE = 10;

    /** The least ratio of two usual units is 7, of weeks to days, and follow-up seldom ends just at the last wave. */
    private static final double OTHER_UNIT = 4;

    /** The share that a wave is taken to lose in the ordinary way, where no earlier wave shows it. */
    private static final double USUAL_LOSS = 0.25;

    private static final double SURPRISING_LOSS = 0.15;

    private final IntakeContext study;
    private final Roles roles;
    private final WaveItems items;
    private final List<PersonCourse> courses;
    private final int last;
    private final List<String> warnings = new ArrayList<>();

    private ScheduleWarnings(IntakeContext study, WaveItems items, List<PersonCourse> courses) {
        this.study = study;
        this.items = items;
        this.courses = courses;
        roles = study.rules.columns();
        last = study.due.lastOpen();
    }

    static List<String> of(IntakeContext study, WaveItems items, List<PersonCourse> courses) {
        ScheduleWarnings found = new ScheduleWarnings(study, items, courses);
        if (found.roles.deathTime() != null || found.roles.eventTime() != null) {
            found.warnOfUnits();
        }
        found.warnOfPartlyCollected();
        return found.warnings;
    }

    private void warnOfUnits() {
        double start = study.nominalTime(0);
        double span = study.nominalTime(study.layout.waves() - 1) - start;
        List<Timing> timings = courses.stream()
                .flatMap(course -> Stream.of(course.death(), course.outcomes().timing()))
                .toList();
        double[] ends = timings.stream()
                .mapToDouble(timing -> (Double.isNaN(timing.time()) ? timing.freeUntil() : timing.time()) - start)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        long recorded =
                timings.stream().filter(timing -> !Double.isNaN(timing.time())).count();
        long within = timings.stream().filter(timing -> timing.by(start + span)).count();
        String what = roles.eventTime() == null ? "deaths" : roles.deathTime() == null ? "events" : "deaths and events";
        String remedy = " The units may differ, such as days against years: check that "
                + (roles.eventTime() == null ? "columns.death_time" : "columns.event_time")
                + " is on the same scale as waves.at" + (study.clock.dates() ? ", which counts days." : ".");
        if (ends.length >= ENOUGH_PEOPLE && ends[ends.length / 2] > OTHER_UNIT * span && 4 * within <= recorded) {
            warnings.add("Most follow-up ends far beyond the last wave, and " + (recorded - within) + " of the "
                    + recorded + " recorded " + what + " come after it and are not used." + remedy);
        } else if (ends.length >= ENOUGH_PEOPLE && OTHER_UNIT * ends[ends.length - 1] < span) {
            warnings.add("Every recorded time lies in the first quarter of the time from the first wave to the last."
                    + remedy);
        } else if (courses.stream()
                        .anyMatch(course -> !Double.isNaN(course.death().time()))
                && courses.stream().noneMatch(course -> course.death().by(start + span))) {
            warnings.add("Deaths are recorded, but none falls before the last wave. Check that columns.death_time is on"
                    + " the same scale as waves.at.");
        }
    }

    private void warnOfPartlyCollected() {
        // A recorded end of follow-up is all that a death or a timed event needs.
        if (!roles.outcomeByWave() && (roles.followUpEnds() || !roles.outcome().isEmpty())) {
            return;
        }
        long early = study.due.given() ? 0 : beforeTheirLastWave();
        long missed = missed(last);
        double usual = IntStream.range(1, last)
                .filter(wave -> missed(wave) > 0 || items.outcomeMeasured(wave))
                .mapToDouble(this::shareMissed)
                .max()
                .orElse(USUAL_LOSS);
        String found;
        if (early >= Limits.PUBLIC_COUNT && 20 * early >= courses.size()) {
            found = "for " + Text.people(early) + " it falls after the latest time in the data";
        } else if (missed >= ENOUGH_PEOPLE && shareMissed(last) > Math.max(1.5 * usual, usual + SURPRISING_LOSS)) {
            found = "of the " + Text.people(expected(last).count())
                    + " seen at the wave before and not known to have died, " + Text.people(missed) + " missed it";
        } else {
            return;
        }
        warnings.add("The last wave looks partly collected: " + found
                + ". Anyone who is not yet due is taken for a dropout or a survivor, while early deaths count, which biases the answer. "
                + (study.due.given()
                        ? "Check that waves.as_of is on the scale of the other times, and early enough for late records to have arrived."
                        : "If so, set waves.as_of to when the data were cut."));
    }

    /** With times on one calendar, the latest of them shows about when the data were cut. */
    private long beforeTheirLastWave() {
        if (courses.stream()
                        .mapToDouble(course -> course.person().origin())
                        .distinct()
                        .count()
                < 2) {
            return 0;
        }
        double latest = roles.times().stream()
                .flatMap(name -> study.table.require(name).distinct().stream())
                .mapToDouble(Cell::number)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
        return courses.stream()
                .filter(course -> TimeScale.since(course.person().origin(), latest) < study.nominalTime(last)
                        && course.status()[last] != Status.DEAD
                        && !course.hadEvent(last)
                        && !items.attended(course.person(), last))
                .count();
    }

    private Stream<PersonCourse> expected(int wave) {
        return courses.stream()
                .filter(course -> course.due(wave)
                        && course.seen(wave - 1)
                        && !course.hadEvent(wave - 1)
                        && course.status()[wave] != Status.DEAD);
    }

    private long missed(int wave) {
        return expected(wave)
                .filter(course ->
                        course.away().get(wave) || (!course.seen(wave) && !items.attended(course.person(), wave)))
                .count();
    }

    private double shareMissed(int wave) {
        return missed(wave) / Math.max(1.0, (double) expected(wave).count());
    }
}

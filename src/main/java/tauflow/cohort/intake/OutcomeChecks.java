package tauflow.cohort.intake;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Limits;
import tauflow.cohort.Numbers;
import tauflow.cohort.StudyDesign;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.error.DataException;

/** Refuses an outcome that is legal, but would give a confident answer to another question. */
final class OutcomeChecks {
    private static final int ENOUGH_PEOPLE = 10;

    /** A pattern less likely than this is not put down to chance. */
    private static final double CHANCE = 1e-3;

    private final IntakeContext study;
    private final List<PersonCourse> courses;
    private final String column;

    private final int place;

    private OutcomeChecks(IntakeContext study, List<PersonCourse> courses, int place) {
        this.place = place;
        this.study = study;
        this.courses = courses;
        column = study.label(study.rules.columns().outcomes().get(place));
    }

    static void check(IntakeContext study, List<PersonCourse> courses) {
        boolean measured =
                study.rules.columns().outcomeByWave() && !study.rules.design().event();
        for (int place = 0; measured && place < study.rules.columns().outcomes().size(); place++) {
            OutcomeChecks checks = new OutcomeChecks(study, courses, place);
            boolean flags = courses.stream()
                    .flatMap(course -> Stream.of(checks.values(course)))
                    .allMatch(value -> value.missing() || !Double.isNaN(value.flag()));
            if (flags) {
                checks.refuseIfEndsFollowUp(1);
                checks.refuseIfEndsFollowUp(0);
            }
            checks.refuseIfNeverChanges();
        }
    }

    private Value[] values(PersonCourse course) {
        return course.outcomes().of(place);
    }

    private void refuseIfNeverChanges() {
        int repeated = 0;
        Set<String> between = new HashSet<>();
        for (PersonCourse course : courses) {
            List<String> own = IntStream.range(0, study.layout.waves())
                    .filter(course::seen)
                    .mapToObj(wave -> values(course)[wave])
                    .filter(value -> !value.missing())
                    .map(value -> Double.isNaN(value.flag()) ? value.key() : Numbers.plain(value.flag()))
                    .toList();
            if (own.stream().distinct().count() > 1) {
                return;
            }
            repeated += own.size() > 1 ? 1 : 0;
            between.addAll(own);
        }
        if (repeated >= ENOUGH_PEOPLE && between.size() > 1) {
            throw new DataException(
                    "The outcome " + column + " never changes within a person: it equals its wave-0 value in"
                            + " every row, so the effect is zero by construction. Name a column that holds each wave's own value."
                            + " If it was measured once, at the end, leave it blank at the other waves. If it marks an event at any"
                            + " time, give that time as columns.event_time.");
        }
    }

    /** Whether nobody with this value is measured again, though people with the other one are. */
    private void refuseIfEndsFollowUp(int flag) {
        int ended = 0;
        int others = 0;
        int othersEnded = 0;
        for (PersonCourse course : courses) {
            Value[] values = values(course);
            boolean measuredLater = !values[values.length - 1].missing();
            for (int wave = values.length - 2; wave >= 0; wave--) {
                if (values[wave].flag() == flag) {
                    if (measuredLater) {
                        return;
                    }
                    ended++;
                } else if (!values[wave].missing()) {
                    others++;
                    othersEnded += measuredLater ? 0 : 1;
                }
                measuredLater |= !values[wave].missing();
            }
        }
        if (ended < Limits.PUBLIC_COUNT || Math.pow((othersEnded + 1.0) / (others + 1), ended) > CHANCE) {
            return;
        }
        String found = "The outcome " + column + " ends follow-up: none of the " + Text.people(ended) + " with " + flag
                + " before the last wave is measured again. Taken as a measurement it gives each wave's hazard among those"
                + " still followed, not a risk. ";
        if (study.rules.design().outcome() == StudyDesign.Outcome.MEASUREMENT) {
            study.warnings.add(found + "For the risk, set model.outcome_type: event.");
            return;
        }
        throw new DataException(found + "For the risk of a death or another first event, "
                + (study.rules.design().onset().isPresent() ? "remove estimand.onset and " : "") + "add:\n"
                + "  model:\n    outcome_type: event\n"
                + (flag == 0 ? "  codes:\n    event: [0]\n" : "")
                + (study.rules.design().regimes() ? "" : RegimeAdvice.alwaysAndNever(study.rules) + "\n")
                + (study.rules.design().intervalRows()
                        ? ""
                        : "If each row holds an interval and the event that ends it, set file.rows: interval too."));
    }
}

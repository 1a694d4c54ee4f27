package tauflow.cohort.intake;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.cohort.Cohort;
import tauflow.cohort.Limits;
import tauflow.cohort.Protocol;
import tauflow.cohort.Roles;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.cohort.intake.VitalCodes.Said;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;
import tauflow.error.DataException;

/** Finds files whose first row or set of columns is not the baseline that it is taken for. */
final class FirstWaveChecks {
    private static final int ENOUGH_PEOPLE = 10;

    private final IntakeContext study;
    private final Roles roles;
    private final WaveItems items;
    private final boolean intervals;
    /** Those whose first row has the event, and those whose first row has a death. */
    private final List<PersonRows> withEvent;

    private final List<PersonRows> dead;

    /** @param people those in the study, which leaves out anyone who is dead at wave 0 */
    FirstWaveChecks(
            IntakeContext study, VitalCodes codes, OutcomeReader outcome, WaveItems items, List<PersonRows> people) {
        this.study = study;
        this.items = items;
        roles = study.rules.columns();
        intervals = study.rules.design().intervalRows();
        withEvent = outcome.event() && roles.outcomeByWave()
                ? people.stream()
                        .filter(person -> outcome.of(person).eventWave() == (intervals ? 1 : 0))
                        .toList()
                : List.of();
        dead = study.layout.people().stream()
                .filter(person -> person.atWave()[0] != null && codes.at(person, person.baseline()) == Said.DEAD)
                .toList();
    }

    /** A person's final status, copied to all their rows, would put every event in the first interval or before it. */
    void refuseCopiedFlags() {
        if (!withEvent.isEmpty()) {
            refuseIfCopied(roles.outcome(), withEvent, "event", "columns.event_time");
        }
        // With a measured outcome, such people are refused as seen after their death.
        if (roles.vital() != null
                && (!roles.outcomeByWave() || study.rules.design().event())) {
            refuseIfCopied(roles.vital(), dead, "death", "columns.death_time");
        }
    }

    private void refuseIfCopied(String name, List<PersonRows> flagged, String what, String timeSetting) {
        ColumnReader column = study.variable(name);
        Set<String> marks = flagged.stream()
                .map(person -> column.at(person.baseline()))
                .filter(value -> !value.missing())
                .map(Value::key)
                .collect(Collectors.toSet());
        Predicate<Value> marked = value -> marks.contains(value.key());
        long copied = flagged.stream()
                .filter(person -> laterValues(column, person).findAny().isPresent()
                        && laterValues(column, person).allMatch(marked))
                .count();
        if (copied < Limits.PUBLIC_COUNT) {
            return;
        }
        long later = study.layout.people().stream()
                .filter(person -> !marked.test(column.at(person.atWave()[0]))
                        && laterValues(column, person).anyMatch(marked))
                .count();
        String found = "Column " + study.label(name) + (later == 0 ? " never" : " hardly ever")
                + " changes to the " + what + " within a person: " + Text.people(copied)
                + " have it on their first row and on every row after, and "
                + (later == 0 ? "nobody has" : "only " + Text.count(later, "has", "have"))
                + " it first on a later row. If it marks the " + what + " at any time, they all count "
                + (intervals ? "in the first interval" : "as having it before the study")
                + ". Mark it only from the row where it happened, or give its time as " + timeSetting + ".";
        if (later == 0 && copied >= ENOUGH_PEOPLE) {
            throw new DataException(found);
        }
        if (10 * later <= copied) {
            study.warnings.add(found);
        }
    }

    private static Stream<Value> laterValues(ColumnReader column, PersonRows person) {
        return laterRows(person).map(column::at).filter(value -> !value.missing());
    }

    private static Stream<Occasion> laterRows(PersonRows person) {
        Occasion first = person.atWave()[0];
        return person.occasions().stream().filter(occasion -> first != null && occasion.position() > first.position());
    }

    /**
     * Warns where the first row's events and deaths seem to follow its exposure: it is filled in, and no later one is.
     *
     * @return whether it did
     */
    boolean suggestIntervals() {
        List<PersonRows> ended =
                Stream.concat(withEvent.stream(), dead.stream()).toList();
        long measuredOnce = ended.stream()
                .filter(person ->
                        !study.variable(roles.exposure()).at(person.baseline()).missing()
                                && (items.answered(person.baseline())
                                        || roles.confounders().isEmpty())
                                && laterRows(person).noneMatch(items::answered))
                .map(PersonRows::id)
                .distinct()
                .count();
        if (intervals
                || roles.time() != null
                || measuredOnce < Limits.PUBLIC_COUNT
                || 2 * measuredOnce <= ended.size()) {
            return false;
        }
        study.warnings.add(
                Text.people(measuredOnce) + " have their exposure recorded at the first wave, with an event or"
                        + " death there and nothing after it. They are excluded, as that wave is taken for the baseline. If each "
                        + (roles.wide() ? "set of columns" : "row")
                        + " holds an interval and the events that end it, set file.rows: interval, which keeps them, and lets"
                        + " regimes set the first exposure.");
        return true;
    }

    /** Regimes start at wave 1 by default, which is rarely intended if wave 0 has no outcome. */
    void warnOfUnsetExposure(Cohort cohort) {
        boolean varies = Arrays.stream(cohort.wave(0).exposures().get(0).values())
                        .filter(value -> !Double.isNaN(value))
                        .distinct()
                        .count()
                > 1;
        if (varies
                && study.rules.design().from().isEmpty()
                && items.order() == Protocol.Order.SAME_WAVE
                && !items.outcomeMeasured(0)) {
            String label = study.layout.labels().get(0);
            study.warnings.add("The regimes leave the first exposure alone: " + study.label(roles.exposure())
                    + " at wave 0" + (label.equals("0") ? "" : ", which the file calls " + Text.brief(label) + ",")
                    + " keeps each person's own value, so its effect is not part of the answer. To set it too, add"
                    + " estimand.from: 0. To keep it as history, add estimand.from: 1.");
        }
    }
}

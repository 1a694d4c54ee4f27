package tauflow.law;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.ExactTimes;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;

/** Whom each step of a wave is observed in: the last column of the method page's table of models. */
@Internal
public final class RiskSets {
    private final Cohort cohort;
    private final List<Step> order;
    /** The wave of each person's event; past the last for someone who has none. */
    private final int[] eventWave;
    /** Follow-up for death, which an event ends. */
    private final ExactTimes.Ends deaths;

    private final ExactTimes.Ends events;

    /** By what is known at the waves alone. */
    public RiskSets(Cohort cohort) {
        this(cohort, ExactTimes.NONE);
    }

    /** With times, death and an event each have a hazard that the other censors; see {@link WithinWave}. */
    public RiskSets(Cohort cohort, ExactTimes times) {
        this.cohort = cohort;
        order = Step.inOrder(cohort.protocol());
        eventWave = new int[cohort.people()];
        Arrays.fill(eventWave, Integer.MAX_VALUE);
        for (int j = cohort.lastWave(); j > 0 && cohort.protocol().event(); j--) {
            double[] outcome = cohort.wave(j).outcomes().get(0).values();
            for (int p = 0; p < outcome.length; p++) {
                eventWave[p] = outcome[p] == 1 ? j : eventWave[p];
            }
        }
        events = times.event();
        // An event that is known only to the wave cannot be put before or after a death in it.
        deaths = cohort.protocol().event() && !events.given() ? ExactTimes.Ends.NONE : times.deathBeforeEvent();
    }

    public IntPredicate at(int wave, Step step) {
        ExactTimes.Ends ends = ends(step);
        if (wave > 0 && ends.given()) {
            BitSet rows = new BitSet();
            byExposure(wave, followedInto(wave, ends))
                    .forEach(people -> new WithinWave(ends, wave, people).markRows(rows));
            return rows::get;
        }
        Wave now = cohort.wave(wave);
        IntPredicate followed = followed(wave, step);
        IntPredicate observed = switch (step) {
            case SURVIVAL -> followed.and(p -> now.status()[p] != Status.UNKNOWN);
            case RESPONSE -> followed.and(p -> now.status()[p].alive()).and(asked(wave));
            case CONFOUNDERS -> now::seen;
            case EXPOSURE -> anyKnown(now.exposures()).and(now::seen);
            case OUTCOME -> anyKnown(now.outcomes()).and(after(Step.RESPONSE, step) ? followed : now::seen);
        };
        return observed.and(eventFree(wave, step));
    }

    /** Of those at risk of death in a wave, who lived. */
    public IntPredicate lived(int wave) {
        return deaths.given()
                ? p -> !WithinWave.ended(deaths, wave, p)
                : p -> cohort.wave(wave).status()[p].alive();
    }

    /** Whether any hazard uses exact times. */
    public boolean timed() {
        return deaths.given() || events.given();
    }

    /** Whether the outcome is an event with exact times, so that {@link #response} differs from the cohort's column. */
    public boolean timedEvent() {
        return events.given();
    }

    /** Of those in a variable's model at a wave, their value. */
    public IntToDoubleFunction response(Variable variable, int wave) {
        double[] recorded = variable.at(wave).column().values();
        return variable.step() == Step.OUTCOME && timedEvent()
                ? p -> WithinWave.ended(events, wave, p) ? 1 : 0
                : p -> recorded[p];
    }

    /** Were someone both to die and to have the event in a wave, the chance that death comes first. Without times it does. */
    public double deathFirst(int wave) {
        return deaths.given() && events.given()
                ? new WithinWave(deaths, wave, followedInto(wave, deaths))
                        .before(new WithinWave(events, wave, followedInto(wave, events)))
                : 1;
    }

    /** Earlier dropouts who were alive at the wave before, and whose fate at this one is known. */
    public IntPredicate followedDropouts(int wave) {
        return eventFree(wave, Step.SURVIVAL)
                .and(p -> cohort.wave(wave - 1).status()[p] == Status.ALIVE_UNSEEN
                        && cohort.wave(wave).status()[p] != Status.UNKNOWN);
    }

    /** For someone who joined late, the last wave that is due only ends an interval, and has no visit to miss. */
    private IntPredicate asked(int wave) {
        return cohort.protocol().order() == Protocol.Order.INTERVAL
                        && cohort.lateEntry()
                        && wave < Arrays.stream(cohort.lastDue()).max().orElseThrow()
                ? p -> cohort.due(wave + 1, p)
                : p -> true;
    }

    private static IntPredicate anyKnown(List<Column> columns) {
        return columns.stream()
                .<IntPredicate>map(column -> p -> !Double.isNaN(column.values()[p]))
                .reduce(IntPredicate::or)
                .orElseThrow();
    }

    private ExactTimes.Ends ends(Step step) {
        return step == Step.SURVIVAL ? deaths : step == Step.OUTCOME ? events : ExactTimes.Ends.NONE;
    }

    private IntPredicate followed(int wave, Step step) {
        boolean absentToo = cohort.protocol().followsAbsent() && step != Step.RESPONSE;
        return p -> wave == 0
                || cohort.wave(wave - 1).seen(p)
                || (absentToo && cohort.wave(wave - 1).status()[p].alive());
    }

    private int[] followedInto(int wave, ExactTimes.Ends ends) {
        return cohort.where(followed(wave, Step.SURVIVAL)
                .and(eventFree(wave, Step.SURVIVAL))
                .and(p -> ends.time()[p] > wave - 1 || (wave == 1 && ends.happened()[p])));
    }

    /** The risk may run its course differently under each exposure, unless that is an amount. */
    private Stream<int[]> byExposure(int wave, int[] people) {
        List<Column> exposures =
                cohort.wave(cohort.protocol().singleAssignment() ? 0 : wave - 1).exposures();
        List<double[]> arms = IntStream.range(0, exposures.size())
                .filter(k -> !cohort.exposureIsAmount(any -> any.exposures().get(k)))
                .mapToObj(k -> exposures.get(k).values())
                .toList();
        return Arrays.stream(people)
                .boxed()
                .collect(Collectors.groupingBy(
                        p -> arms.stream().map(values -> values[p] + 0.0).toList()))
                .values()
                .stream()
                .map(group -> group.stream().mapToInt(p -> p).toArray());
    }

    private IntPredicate eventFree(int wave, Step step) {
        int last = after(step, Step.OUTCOME) ? wave : wave - 1;
        return p -> eventWave[p] > last;
    }

    private boolean after(Step later, Step earlier) {
        return order.indexOf(later) > order.indexOf(earlier);
    }
}

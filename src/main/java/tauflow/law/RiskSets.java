package tauflow.law;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import tauflow.api.Internal;
import tauflow.cohort.Cohort;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.law.block.Step;

/** Whom each step of a wave is observed in: the last column of the method page's table of models. */
@Internal
public final class RiskSets {
    private final Cohort cohort;
    private final List<Step> order;
    /** The wave of each person's event; past the last for someone who has none. */
    private final int[] eventWave;

    public RiskSets(Cohort cohort) {
        this.cohort = cohort;
        order = Step.inOrder(cohort.protocol().order());
        eventWave = new int[cohort.people()];
        Arrays.fill(eventWave, Integer.MAX_VALUE);
        for (int j = cohort.lastWave(); j > 0 && cohort.protocol().event(); j--) {
            double[] outcome = cohort.wave(j).outcome().values();
            for (int p = 0; p < outcome.length; p++) {
                eventWave[p] = outcome[p] == 1 ? j : eventWave[p];
            }
        }
    }

    public IntPredicate at(int wave, Step step) {
        Wave now = cohort.wave(wave);
        boolean absentToo = cohort.protocol().followsAbsent() && step != Step.RESPONSE;
        IntPredicate followed = p -> wave == 0
                || cohort.wave(wave - 1).seen(p)
                || (absentToo && cohort.wave(wave - 1).status()[p].alive());
        IntPredicate observed = switch (step) {
            case SURVIVAL -> followed.and(p -> now.status()[p] != Status.UNKNOWN);
            case RESPONSE -> followed.and(p -> now.status()[p].alive());
            case CONFOUNDERS -> now::seen;
            case EXPOSURE -> p -> now.seen(p) && !Double.isNaN(now.exposure().values()[p]);
            case OUTCOME ->
                p -> !Double.isNaN(now.outcome().values()[p])
                        && (after(Step.RESPONSE, step) ? followed.test(p) : now.seen(p));
        };
        return observed.and(eventFree(wave, step));
    }

    /** Earlier dropouts who were alive at the wave before, and whose fate at this one is known. */
    public IntPredicate followedDropouts(int wave) {
        return eventFree(wave, Step.SURVIVAL)
                .and(p -> cohort.wave(wave - 1).status()[p] == Status.ALIVE_UNSEEN
                        && cohort.wave(wave).status()[p] != Status.UNKNOWN);
    }

    private IntPredicate eventFree(int wave, Step step) {
        int last = after(step, Step.OUTCOME) ? wave : wave - 1;
        return p -> eventWave[p] > last;
    }

    private boolean after(Step later, Step earlier) {
        return order.indexOf(later) > order.indexOf(earlier);
    }
}

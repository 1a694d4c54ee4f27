package tauflow.cohort;

import tauflow.api.Internal;

/**
 * When each person's follow-up ended, and how, where the analysis gives times. Wave j is time j, a time between two waves
 * is interpolated, and follow-up that outlasts the last wave is censored there.
 *
 * <p>The times agree with the waves: a death in (j - 1, j] is first {@link Status#DEAD} at wave j, and an event in it is
 * wave j's. But someone who had the event first counts as alive at its wave, whenever they died. Times are kept whether
 * or not the person was seen, and up to the cut even in a wave for which they are not due.
 *
 * @param death follow-up for death
 * @param event follow-up for the outcome, where that is a first event; it never outlasts that for death
 */
@Internal
public record ExactTimes(Ends death, Ends event) {
    public static final ExactTimes NONE = new ExactTimes(Ends.NONE, Ends.NONE);

    public boolean given() {
        return death.given() || event.given();
    }

    /** Follow-up for death, censored at any event. */
    public Ends deathBeforeEvent() {
        if (!death.given() || !event.given()) {
            return death;
        }
        Ends first = new Ends(death.time.clone(), death.happened.clone());
        for (int p = 0; p < first.time.length; p++) {
            if (event.happened[p]) {
                first.time[p] = event.time[p];
                first.happened[p] = false;
            }
        }
        return first;
    }

    ExactTimes select(int[] people) {
        return new ExactTimes(death.select(people), event.select(people));
    }

    /**
     * One entry per person, or none at all where the analysis gives no such times.
     *
     * @param happened whether follow-up ended in the death or event, and was not censored
     */
    @Internal
    public record Ends(double[] time, boolean[] happened) {
        public static final Ends NONE = new Ends(new double[0], new boolean[0]);

        public boolean given() {
            return time.length > 0;
        }

        private Ends select(int[] people) {
            if (!given()) {
                return this;
            }
            Ends chosen = new Ends(new double[people.length], new boolean[people.length]);
            for (int i = 0; i < people.length; i++) {
                chosen.time[i] = time[people[i]];
                chosen.happened[i] = happened[people[i]];
            }
            return chosen;
        }
    }
}

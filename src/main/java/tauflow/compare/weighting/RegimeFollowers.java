package tauflow.compare.weighting;

import java.util.List;

/**
 * Who followed "first exposed at this wave" or "never exposed" while staying in the study, and how likely that was.
 *
 * @param steps the points at which one can stray, in time order; the last is this wave's exposure
 * @param marginal the probability of following it to the end, given past exposure alone
 */
record RegimeFollowers(boolean exposed, List<Step> steps, double marginal) {

    /**
     * A response or an exposure.
     *
     * @param columns how many columns are known once it has happened
     * @param followed for each row seen at its wave, the probability of having followed the regime so far; zero for
     *     a row that did not
     */
    record Step(int wave, int columns, double[] followed) {}

    double[] followed() {
        return steps.get(steps.size() - 1).followed();
    }
}

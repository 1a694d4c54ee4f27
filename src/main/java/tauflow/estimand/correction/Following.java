package tauflow.estimand.correction;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import tauflow.causal.Checks;
import tauflow.law.block.Band;

/**
 * Each real person's chance, in one posterior draw, of having followed a static regime and been seen so far; 0 for someone
 * who has not. Weighted by its inverse, those who have stand for everyone under the regime.
 */
final class Following {
    /** A probit's chance is never 0, but a product of them could round to it. */
    private static final double LEAST = 1e-100;

    /** No weight may pass the mean weight times this power of the followers' number, so the bias of capping vanishes. */
    private static final double POWER = 1.0 / 3;

    /**
     * A 0/1 response is corrected only where the model expects this many followers to have each value. The correction's
     * variance comes only from the observed followers, so with no event among them it would make the risk zero for certain.
     */
    private static final int FEWEST_EVENTS = 10;

    private final double[] chance;

    Following(int people) {
        chance = new double[people];
        Arrays.fill(chance, 1);
    }

    private Following(double[] chance) {
        this.chance = chance;
    }

    /**
     * After one more thing that had to happen.
     *
     * @param chances by person, of its happening
     */
    Following and(IntPredicate happened, IntToDoubleFunction chances) {
        double[] after = new double[chance.length];
        for (int person = 0; person < after.length; person++) {
            if (chance[person] > 0 && happened.test(person)) {
                after[person] = Math.max(LEAST, chance[person] * chances.applyAsDouble(person));
            }
        }
        return new Following(after);
    }

    /**
     * The weighted mean of a model's residuals among those who have followed the regime: everyone's, and then each
     * subgroup's. With too few people or events it is 0, or for a subgroup everyone's.
     *
     * @param atRisk those in whom the response is observed
     */
    double[] meanResiduals(WeightedPeople people, IntPredicate atRisk, Response response) {
        int[] followers = people.cohort().where(p -> chance[p] > 0 && people.weights()[p] > 0 && atRisk.test(p));
        double[] means = new double[people.groups().size() + 1];
        means[0] = mean(followers, people.weights(), response, 0);
        for (int group = 0; group < people.groups().size(); group++) {
            Band band = people.groups().get(group);
            double[] values = people.cohort().baseline().get(band.column()).values();
            int[] members =
                    Arrays.stream(followers).filter(p -> band.holds(values[p])).toArray();
            means[group + 1] = mean(members, people.weights(), response, means[0]);
        }
        return means;
    }

    private double mean(int[] followers, double[] weights, Response response, double otherwise) {
        if (followers.length < Checks.FEWEST_PEOPLE || response.rareAmong(followers)) {
            return otherwise;
        }
        double cap = cap(followers);
        double sum = 0;
        double total = 0;
        for (int person : followers) {
            double weight = weights[person] * Math.min(cap, 1 / chance[person]);
            sum += weight * (response.observed().applyAsDouble(person) - response.expected()[person]);
            total += weight;
        }
        return sum / total;
    }

    /** The cap that is a set multiple of the capped weights' own mean, so that no wild weight can raise it. */
    private double cap(int[] followers) {
        double multiple = StrictMath.pow(followers.length, POWER);
        double cap = Double.POSITIVE_INFINITY;
        while (true) {
            double below = 0;
            int capped = 0;
            for (int person : followers) {
                double inverse = 1 / chance[person];
                below += inverse < cap ? inverse : 0;
                capped += inverse < cap ? 0 : 1;
            }
            double next = multiple * below / (followers.length - multiple * capped);
            if (!(next > 0 && next < cap)) {
                return cap;
            }
            cap = next;
        }
    }

    /** What was observed of each person, and what a model expects. */
    record Response(IntToDoubleFunction observed, float[] expected, boolean binary) {
        boolean rareAmong(int[] people) {
            if (!binary) {
                return false;
            }
            double ones = Arrays.stream(people)
                    .mapToDouble(person -> expected[person])
                    .sum();
            return Math.min(ones, people.length - ones) < FEWEST_EVENTS
                    || Arrays.stream(people).mapToDouble(observed).distinct().count() < 2;
        }
    }
}

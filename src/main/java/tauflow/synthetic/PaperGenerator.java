package tauflow.synthetic;

import java.util.List;
import tauflow.cohort.Cohort;
import tauflow.linear.Logistic;
import tauflow.random.Key;
import tauflow.synthetic.CohortRecorder.Item;

/**
 * The simulation study of Josefsson and Daniels: the coefficients of their appendix A.5, with an absorbing exposure.
 * Nobody dies or drops out. Waves after their last repeat its law.
 */
public enum PaperGenerator implements Generator {
    NORMAL,
    /** The outcome's errors are t with 3 degrees of freedom. */
    T3,
    /** Nobody with x below 0.5 is exposed. */
    NO_OVERLAP,
    /** The outcome's errors are lognormal, with a skewness of 3.3 and the usual sd. */
    SKEWED;

    /** The exposure's effect, for everyone at every wave. */
    public static final double EFFECT = -0.05;

    private static final CohortRecorder.Layout LAYOUT =
            new CohortRecorder.Layout(List.of(Item.number("x")), List.of(Item.number("w")), "z", "y");

    @Override
    public Cohort generate(int people, int waves, long seed) {
        CohortRecorder register = new CohortRecorder(people, waves, LAYOUT);
        Key key = Key.of(seed).and("paper cohort");
        for (int person = 0; person < people; person++) {
            follow(person, waves, new Chance(key.and(person)), register);
        }
        return register.cohort();
    }

    private void follow(int person, int waves, Chance chance, CohortRecorder register) {
        double x = chance.uniform();
        int w = confounder(x, 0, chance);
        double y = cubic(x, 0.5, -0.1, 0.25, -0.5) - 0.1 * w + noise(chance);
        boolean exposed = false;
        register.enrol(person, 1, recorded(x));
        register.seen(person, 0, false, recorded(y), w);
        for (int wave = 1; wave < waves; wave++) {
            int earlier = w;
            w = confounder(x, earlier, chance);
            double logOdds = cubic(x, -5, 1, -4, wave == 1 ? 6 : 8) + 0.3 * earlier + w * cubic(x, 0.6, 0.5, -1, 2);
            exposed |= chance.withProbability(Logistic.expit(logOdds)) && (this != NO_OVERLAP || x > 0.5);
            y = cubic(x, 0.5, -0.1, 0.25, -0.25) + (exposed ? EFFECT : 0) - 0.1 * w + 0.25 * y + noise(chance);
            register.seen(person, wave, exposed, recorded(y), w);
        }
    }

    /** Short enough to be read back from a file as the same number. */
    private static double recorded(double value) {
        return Math.rint(value * 1e12) / 1e12;
    }

    private static int confounder(double x, int earlier, Chance chance) {
        return chance.withProbability(Logistic.expit(cubic(x, -2, 0.25, -2.5, 5) + 0.25 * earlier)) ? 1 : 0;
    }

    private double noise(Chance chance) {
        if (this == SKEWED) {
            double spread = 0.75;
            double relative = StrictMath.exp(spread * chance.normal() - spread * spread / 2);
            return 0.1 * (relative - 1) / Math.sqrt(StrictMath.expm1(spread * spread));
        }
        return 0.1 * (this == T3 ? chance.t3() : chance.normal());
    }

    private static double cubic(double x, double constant, double linear, double square, double cube) {
        return constant + x * (linear + x * (square + x * cube));
    }
}

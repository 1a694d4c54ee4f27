package tauflow.synthetic;

import java.util.List;
import tauflow.api.Internal;
import tauflow.cohort.Cohort;
import tauflow.linear.Logistic;
import tauflow.random.Key;
import tauflow.synthetic.CohortRecorder.Item;

/**
 * A confounder that is strong and wavy, with an effect that is largest in the people who are least often exposed. A model
 * that smooths either takes the rest for an effect. Nobody dies or drops out.
 */
@Internal
public record WavyGenerator() implements Generator {
    /** The average effect at the wave of onset, as x covers whole periods of the sine. */
    public static final double EFFECT = 1;

    private static final CohortRecorder.Layout LAYOUT =
            new CohortRecorder.Layout(List.of(Item.number("x"), Item.number("v")), List.of(Item.number("w")), "z", "y");

    @Override
    public Cohort generate(int people, int waves, long seed) {
        CohortRecorder register = new CohortRecorder(people, waves, LAYOUT);
        Key key = Key.of(seed).and("wavy cohort");
        for (int person = 0; person < people; person++) {
            follow(person, waves, new Chance(key.and(person)), register);
        }
        return register.cohort();
    }

    private static void follow(int person, int waves, Chance chance, CohortRecorder register) {
        double x = recorded(chance.uniform());
        double v = recorded(chance.uniform());
        double swing = StrictMath.sin(6 * Math.PI * x);
        register.enrol(person, 1, x, v);
        double y = 0;
        boolean exposed = false;
        for (int wave = 0; wave < waves; wave++) {
            int w = chance.withProbability(0.2 + 0.4 * v) ? 1 : 0;
            exposed |= chance.withProbability(Logistic.expit(-1.5 + 1.5 * swing + 0.5 * w + 0.5 * v)) && wave > 0;
            double course = wave == 0 ? 0 : -2 * swing + (exposed ? EFFECT - 0.75 * swing : 0);
            y = recorded(course + v + 0.5 * w + 0.25 * y + chance.normal());
            register.seen(person, wave, exposed, y, w);
        }
    }

    /** Short enough to be read back from a file as the same number. */
    private static double recorded(double value) {
        return Math.rint(value * 1e6) / 1e6;
    }
}

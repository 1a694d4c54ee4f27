package tauflow.synthetic;

import java.util.List;
import tauflow.cohort.Cohort;
import tauflow.random.Key;
import tauflow.synthetic.CohortRecorder.Item;

/**
 * A cohort with the shape of the US Health and Retirement Study: people over 50, seen every two years, with about 5%
 * dying and 5% dropping out between waves. Its coefficients are invented, and no record of that study is used.
 */
public final class LargeGenerator implements Generator {
    /** The effect of a first stroke on cognition at that wave, for everyone. */
    public static final double EFFECT = -1.2;

    private static final CohortRecorder.Layout LAYOUT = new CohortRecorder.Layout(
            List.of(
                    Item.number("age"),
                    Item.category("sex", "female", "male"),
                    Item.category("ethnicity", "white", "black", "hispanic", "other"),
                    Item.number("school_years"),
                    Item.category("region", "northeast", "midwest", "south", "west"),
                    Item.number("income"),
                    Item.category("smoking", "never", "former", "current"),
                    Item.number("married"),
                    Item.number("children"),
                    Item.number("apoe4")),
            List.of(
                    Item.number("hypertension"),
                    Item.number("bmi"),
                    Item.category("work", "working", "retired", "disabled")),
            "stroke",
            "cognition");
    private static final int WORKING = 0;
    private static final int RETIRED = 1;
    private static final int DISABLED = 2;

    @Override
    public Cohort generate(int people, int waves, long seed) {
        CohortRecorder register = new CohortRecorder(people, waves, LAYOUT);
        Key key = Key.of(seed).and("large cohort");
        for (int person = 0; person < people; person++) {
            WidowhoodLife life = new WidowhoodLife(new Chance(key.and(person)));
            register.enrol(person, 1, life.baseline);
            boolean seen = true;
            for (int wave = 0; wave < waves && (wave == 0 || life.survives()); wave++) {
                if (wave > 0) {
                    seen &= life.responds();
                    life.advance();
                }
                if (seen) {
                    double bmi = CohortRecorder.toOneDecimal(life.bmi);
                    double cognition = CohortRecorder.toOneDecimal(life.cognition);
                    register.seen(person, wave, life.stroke, cognition, life.hypertension, bmi, life.work);
                } else {
                    register.unseen(person, wave);
                }
            }
        }
        return register.cohort();
    }

    /** One person's state, at the latest wave reached. */
    private static final class WidowhoodLife {
        private final Chance chance;
        private final double[] baseline;
        private final double advantage;
        private final double frailty;
        private final int apoe4;
        private double decades;
        private int hypertension;
        private double bmi;
        private int work = WORKING;
        private boolean stroke;
        private double cognition;

        WidowhoodLife(Chance chance) {
            this.chance = chance;
            double age = Math.min(95, 51 + Math.floor(13 * Math.abs(chance.normal())));
            advantage = chance.normal();
            int male = chance.among(56, 44);
            int smoking = chance.among(43, 38, advantage < 0 ? 25 : 13);
            apoe4 = chance.among(74, 26);
            baseline = new double[] {
                age,
                male,
                chance.among(68, 18, 11, 3),
                Math.max(0, Math.min(17, Math.rint(12.5 + 2.5 * advantage + chance.normal()))),
                chance.among(16, 23, 41, 20),
                100 * Math.rint(420 * StrictMath.exp(0.6 * advantage + 0.5 * chance.normal())),
                smoking,
                chance.probit(0.5 + 0.2 * advantage - 0.02 * (age - 60)) ? 1 : 0,
                chance.among(8, 10, 27, 22, 14, 9, 6, 4),
                apoe4
            };
            frailty = 0.15 * male + 0.12 * smoking - 0.08 * advantage;
            decades = (age - 65) / 10;
            bmi = Math.max(15, 28 - 0.6 * advantage + 4.5 * chance.normal());
            hypertension = chance.probit(0.25 * decades + 0.05 * (bmi - 28)) ? 1 : 0;
            changeWork();
            cognition = usualCognition() + 3.5 * chance.normal();
        }

        boolean survives() {
            return chance.probit(2.15 - 0.42 * decades - frailty + 0.03 * (cognition - 15) - (stroke ? 0.35 : 0));
        }

        boolean responds() {
            return chance.probit(1.7 + 0.025 * (cognition - 15) + 0.05 * advantage);
        }

        void advance() {
            double reserve = cognition - usualCognition();
            decades += 0.2;
            hypertension = chance.probit(-1.3 + 3 * hypertension + 0.1 * decades + 0.03 * (bmi - 28)) ? 1 : 0;
            bmi = Math.max(15, 28 + 0.93 * (bmi - 28) - 0.15 * decades + 1.4 * chance.normal());
            changeWork();
            double risk = -2.45 + 0.2 * decades + 0.3 * hypertension + frailty + (work == DISABLED ? 0.25 : 0);
            boolean first = chance.probit(risk - 0.015 * reserve) && !stroke;
            stroke |= first;
            cognition = usualCognition() + 0.7 * reserve - 0.2 * hypertension - (work == DISABLED ? 0.4 : 0);
            cognition += (first ? EFFECT : 0) + 2.4 * chance.normal();
        }

        private void changeWork() {
            double stays = StrictMath.exp(-1.6 * decades);
            work = chance.among(
                    (work == WORKING ? 1.5 : 0.03) * stays,
                    work == RETIRED ? 3 : 0.6,
                    work == DISABLED ? 2 : 0.08 + 0.05 * hypertension);
        }

        private double usualCognition() {
            double late = Math.max(decades, 0);
            return 16 + 1.5 * advantage - 0.9 * decades - (0.3 + 0.25 * apoe4) * late * late;
        }
    }
}

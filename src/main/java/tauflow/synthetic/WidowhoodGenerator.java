package tauflow.synthetic;

import java.util.List;
import tauflow.cohort.Cohort;
import tauflow.random.Key;
import tauflow.synthetic.CohortRecorder.Item;
import tauflow.synthetic.WidowhoodLaw.Person;

/** Cohorts from {@link WidowhoodLaw}. */
public record WidowhoodGenerator(Variation law) implements Generator {
    /** In the order of the layout's labels. */
    private static final List<WidowhoodLaw.Education> SCHOOLING =
            List.of(WidowhoodLaw.Education.LOW, WidowhoodLaw.Education.INTERMEDIATE, WidowhoodLaw.Education.HIGH);

    private CohortRecorder.Layout layout() {
        return new CohortRecorder.Layout(
                List.of(
                        Item.number("age"),
                        Item.category("sex", "female", "male"),
                        Item.category("education", "low", "intermediate", "high")),
                List.of(Item.number("spouse_ill")),
                "widowed",
                law == Variation.BINARY ? "impaired" : "memory");
    }

    public WidowhoodGenerator() {
        this(Variation.NONE);
    }

    @Override
    public Cohort generate(int people, int waves, long seed) {
        CohortRecorder register = new CohortRecorder(people, waves, layout());
        Key key = Key.of(seed).and("widowhood cohort");
        int enrolled = 0;
        for (long candidate = 0; enrolled < people; candidate++) {
            WidowhoodLife life = new WidowhoodLife(law, key.and(candidate), WidowhoodLife.NATURAL);
            Person person = life.person;
            double inclusion = law.inclusion(person);
            if (key.and("survey").and(candidate).uniform() < inclusion) {
                register.enrol(
                        enrolled,
                        1 / inclusion,
                        person.age(),
                        person.male() ? 1 : 0,
                        SCHOOLING.indexOf(person.education()));
                follow(life, enrolled++, waves, register);
            }
        }
        return register.cohort();
    }

    private static void follow(WidowhoodLife life, int id, int waves, CohortRecorder register) {
        for (; life.wave < waves && life.alive; life.advance()) {
            if (life.seen) {
                register.seen(id, life.wave, life.widowed, CohortRecorder.toOneDecimal(life.outcome), life.ill ? 1 : 0);
            } else {
                register.unseen(id, life.wave);
            }
        }
    }
}

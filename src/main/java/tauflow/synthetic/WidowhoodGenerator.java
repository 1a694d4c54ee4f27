package tauflow.synthetic;

import java.util.List;
import tauflow.cohort.Cohort;
import tauflow.random.Key;
import tauflow.synthetic.Register.Item;
import tauflow.synthetic.WidowhoodLaw.Person;

/** Cohorts from {@link WidowhoodLaw}. */
public final class WidowhoodGenerator implements Generator {
    private static final Register.Layout LAYOUT = new Register.Layout(
            List.of(
                    Item.number("age"),
                    Item.category("sex", "female", "male"),
                    Item.category("education", "low", "intermediate", "high")),
            List.of(Item.number("spouse_ill")),
            "widowed",
            "memory");

    @Override
    public Cohort generate(int people, int waves, long seed) {
        Register register = new Register(people, waves, LAYOUT);
        Key key = Key.of(seed).and("widowhood cohort");
        for (int id = 0; id < people; id++) {
            Chance chance = new Chance(key.and(id));
            Person person = WidowhoodLaw.person(chance);
            register.enrol(
                    id,
                    1,
                    person.age(),
                    person.male() ? 1 : 0,
                    person.education().ordinal());
            boolean ill = chance.probit(WidowhoodLaw.illnessIndex(person, 0, false));
            double memory = WidowhoodLaw.baselineMemory(person, ill) + WidowhoodLaw.residualSd(0) * chance.normal();
            register.seen(id, 0, false, Register.toOneDecimal(memory), ill ? 1 : 0);
            boolean seen = true;
            boolean widowed = false;
            for (int wave = 1;
                    wave < waves && chance.probit(WidowhoodLaw.survivalIndex(person, wave, memory));
                    wave++) {
                seen &= chance.probit(WidowhoodLaw.responseIndex(person, wave, memory));
                ill = chance.probit(WidowhoodLaw.illnessIndex(person, wave, ill));
                boolean newly = chance.probit(WidowhoodLaw.widowhoodIndex(person, wave, ill)) && !widowed;
                widowed |= newly;
                memory = WidowhoodLaw.memory(person, wave, memory, ill, newly)
                        + WidowhoodLaw.residualSd(wave) * chance.normal();
                if (seen) {
                    register.seen(id, wave, widowed, Register.toOneDecimal(memory), ill ? 1 : 0);
                } else {
                    register.unseen(id, wave);
                }
            }
        }
        return register.cohort();
    }
}

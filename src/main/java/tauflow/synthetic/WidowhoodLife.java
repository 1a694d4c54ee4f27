package tauflow.synthetic;

import tauflow.random.Key;
import tauflow.synthetic.WidowhoodLaw.Person;

/**
 * One person of the widowhood cohort, a wave at a time. Each wave uses the same random numbers whatever happens, so
 * two lives from one key differ only through their exposure.
 */
final class WidowhoodLife {
    /** An onset that leaves widowhood to the law. */
    static final int NATURAL = -1;

    static final int NEVER = Integer.MAX_VALUE;

    final Person person;
    int wave;
    boolean alive = true;
    boolean seen = true;
    boolean ill;
    boolean widowed;
    double outcome;
    double lastSeenOutcome;

    private final Variation law;
    private final Chance chance;
    private final int onset;

    /** A life at wave 0, to be widowed at the given wave. */
    WidowhoodLife(Variation law, Key key, int onset) {
        this.law = law;
        this.onset = onset;
        chance = new Chance(key);
        person = WidowhoodLaw.person(chance);
        ill = chance.probit(WidowhoodLaw.illnessIndex(person, 0, false));
        measure(false);
    }

    void advance() {
        wave++;
        alive &= chance.probit(law.survivalIndex(this));
        seen &= chance.probit(law.responseIndex(this)) && alive;
        ill = chance.probit(WidowhoodLaw.illnessIndex(person, wave, ill));
        boolean bereaved = chance.probit(WidowhoodLaw.widowhoodIndex(person, wave, ill));
        boolean newly = onset == NATURAL ? bereaved && !widowed : wave == onset;
        widowed |= newly;
        measure(newly);
    }

    private void measure(boolean newlyWidowed) {
        outcome = law.outcome(law.meanOutcome(this, newlyWidowed), chance.normal(), wave);
        lastSeenOutcome = seen ? outcome : lastSeenOutcome;
    }
}

package tauflow.synthetic;

import tauflow.synthetic.WidowhoodLaw.Person;

/** Changes to {@link WidowhoodLaw}, each of which calls for one setting beyond the paper's. */
public enum Variation {
    NONE,
    /** People who have dropped out die faster than those who stay with the same last score. */
    FRAIL_DROPOUTS {
        @Override
        double survivalIndex(WidowhoodLife life) {
            return WidowhoodLaw.survivalIndex(life.person, life.wave, life.lastSeenOutcome) - (life.seen ? 0 : 0.8);
        }
    },
    /** The effect grows with age four times as fast, from nothing in the forties. */
    STEEP_WITH_AGE {
        @Override
        double meanOutcome(WidowhoodLife life, boolean newlyWidowed) {
            return super.meanOutcome(life, newlyWidowed) - (newlyWidowed ? 0.9 * life.person.decades(life.wave) : 0);
        }
    },
    /** Widowhood costs men three points more than women. */
    UNEQUAL_EFFECTS {
        @Override
        double meanOutcome(WidowhoodLife life, boolean newlyWidowed) {
            return super.meanOutcome(life, newlyWidowed) - (newlyWidowed && life.person.male() ? 3 : 0);
        }
    },
    /** The same unequal effects, in a survey that takes a man four times as readily as a woman. */
    OVERSAMPLED_MEN {
        @Override
        double meanOutcome(WidowhoodLife life, boolean newlyWidowed) {
            return UNEQUAL_EFFECTS.meanOutcome(life, newlyWidowed);
        }

        @Override
        double inclusion(Person person) {
            return person.male() ? 1 : 0.25;
        }
    },
    /** The outcome is whether memory is impaired. */
    BINARY {
        @Override
        double survivalIndex(WidowhoodLife life) {
            return WidowhoodLaw.survivalIndex(life.person, life.wave, 36 - 9 * life.outcome);
        }

        @Override
        double responseIndex(WidowhoodLife life) {
            return WidowhoodLaw.responseIndex(life.person, life.wave, 36 - 9 * life.outcome);
        }

        @Override
        double meanOutcome(WidowhoodLife life, boolean newlyWidowed) {
            double age = life.person.decades(life.wave);
            return -1 + 0.3 * age + 0.9 * life.outcome + (life.ill ? 0.2 : 0) + (newlyWidowed ? 0.5 : 0);
        }

        @Override
        double outcome(double index, double noise, int wave) {
            return index + noise > 0 ? 1 : 0;
        }
    },
    /** Widowhood lowers memory at every wave that it lasts, and shortens life. */
    LASTING {
        @Override
        double survivalIndex(WidowhoodLife life) {
            return super.survivalIndex(life) - (life.widowed ? 0.3 : 0);
        }

        @Override
        double meanOutcome(WidowhoodLife life, boolean newlyWidowed) {
            return super.meanOutcome(life, life.widowed);
        }
    };

    double survivalIndex(WidowhoodLife life) {
        return WidowhoodLaw.survivalIndex(life.person, life.wave, life.outcome);
    }

    double responseIndex(WidowhoodLife life) {
        return WidowhoodLaw.responseIndex(life.person, life.wave, life.outcome);
    }

    /** The next outcome's mean, or a binary one's probit index. */
    double meanOutcome(WidowhoodLife life, boolean newlyWidowed) {
        return life.wave == 0
                ? WidowhoodLaw.baselineMemory(life.person, life.ill)
                : WidowhoodLaw.memory(life.person, life.wave, life.outcome, life.ill, newlyWidowed);
    }

    double outcome(double mean, double noise, int wave) {
        return mean + WidowhoodLaw.residualSd(wave) * noise;
    }

    /** The chance that the survey takes this person. */
    double inclusion(Person person) {
        return 1;
    }
}

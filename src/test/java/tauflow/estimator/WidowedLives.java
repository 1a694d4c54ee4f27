package tauflow.estimator;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import tauflow.synthetic.WidowhoodLaw;

/** The paper's question on the widowhood law, with each death, dropout and exposure drawn, and no weights. */
final class WidowedLives {
    private static final int LAST = 3;

    private final DoubleSummaryStatistics[][] outcomes = new DoubleSummaryStatistics[LAST + 1][2];
    private final SplittableRandom random = new SplittableRandom(11);
    private final double u;

    WidowedLives(int lives, double xi, double gamma, double u) {
        this.u = u;
        Arrays.stream(outcomes).forEach(arms -> Arrays.setAll(arms, arm -> new DoubleSummaryStatistics()));
        for (int life = 0; life < lives; life++) {
            follow(xi, gamma);
        }
    }

    /** The memory scores of those alive at a wave, if first widowed then or still not. */
    DoubleSummaryStatistics outcomes(int wave, boolean exposed) {
        return outcomes[wave][exposed ? 1 : 0];
    }

    private void follow(double xi, double gamma) {
        WidowhoodLaw.Person person = person();
        boolean ill = happens(WidowhoodLaw.illnessIndex(person, 0, false));
        double memory = WidowhoodLaw.baselineMemory(person, ill) + WidowhoodLaw.residualSd(0) * random.nextGaussian();
        boolean present = true;
        for (int wave = 1; wave <= LAST; wave++) {
            double survival = WidowhoodLaw.survivalIndex(person, wave, memory);
            double response = present ? WidowhoodLaw.responseIndex(person, wave, memory) : Double.NEGATIVE_INFINITY;
            boolean stays = happens(survival) && happens(response);
            ill = happens(WidowhoodLaw.illnessIndex(person, wave, ill));
            double exposure = WidowhoodLaw.widowhoodIndex(person, wave, ill);
            double rest = (present && !stays ? gamma : 0) + WidowhoodLaw.residualSd(wave) * random.nextGaussian();
            boolean anyway = happens(exposure);
            if (stays || aliveThoughUnseen(survival, response, exposure, true)) {
                outcomes[wave][1].accept(
                        WidowhoodLaw.memory(person, wave, memory, ill, true) + rest + (anyway ? 0 : xi));
            }
            if (!stays && !aliveThoughUnseen(survival, response, exposure, false)) {
                return;
            }
            memory = WidowhoodLaw.memory(person, wave, memory, ill, false) + rest;
            outcomes[wave][0].accept(memory - (anyway ? xi : 0));
            present = stays;
        }
    }

    /** Draws death and exposure until they give someone unseen who has the regime's exposure. */
    private boolean aliveThoughUnseen(double survival, double response, double exposure, boolean exposed) {
        while (true) {
            boolean alive = happens(survival);
            boolean seen = alive && happens(response);
            if (!seen && (happens(exposure) || (!alive && random.nextDouble() < u)) == exposed) {
                return alive;
            }
        }
    }

    private WidowhoodLaw.Person person() {
        int[] ages = {15, 15, 15, 14, 13, 12, 9, 7};
        int band = 0;
        for (int left = random.nextInt(100); left >= ages[band]; band++) {
            left -= ages[band];
        }
        double age = 45 + 5 * band;
        double schooling = random.nextGaussian() - 0.03 * (age - 60);
        return new WidowhoodLaw.Person(
                age,
                random.nextBoolean(),
                schooling < -0.6
                        ? WidowhoodLaw.Education.LOW
                        : schooling < 0.25 ? WidowhoodLaw.Education.INTERMEDIATE : WidowhoodLaw.Education.HIGH);
    }

    private boolean happens(double index) {
        return index > random.nextGaussian();
    }
}

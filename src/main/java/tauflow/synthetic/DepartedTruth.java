package tauflow.synthetic;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.NormalDistribution;
import tauflow.causal.Sensitivity;
import tauflow.random.Key;
import tauflow.synthetic.WidowhoodLaw.Person;

/**
 * τ for the widowhood law under fixed sensitivity parameters. No data bear on those, so this truth is the paper's
 * formula applied to the true law. It shares no code with the estimator.
 */
public final class DepartedTruth {
    private static final int LIVES = 1_000_000;
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private final double confounding;
    private final double dropoutShift;
    private final double exposureAmongDead;
    private final double[] exposedWeight;
    private final double[] unexposedWeight;
    private final double[] exposedSum;
    private final double[] unexposedSum;

    private DepartedTruth(int waves, Sensitivity fixed) {
        confounding = value(fixed, Sensitivity.Parameter.UNMEASURED_CONFOUNDING);
        dropoutShift = value(fixed, Sensitivity.Parameter.DROPOUT_SHIFT);
        exposureAmongDead = value(fixed, Sensitivity.Parameter.EXPOSURE_AMONG_DEAD);
        exposedWeight = new double[waves];
        unexposedWeight = new double[waves];
        exposedSum = new double[waves];
        unexposedSum = new double[waves];
    }

    /** {@code waves} counts the baseline. */
    public static double tau(int waves, Sensitivity fixed) {
        DepartedTruth sums = new DepartedTruth(waves, fixed);
        Chance chance = new Chance(Key.of(0).and("departed truth"));
        for (int life = 0; life < LIVES; life++) {
            sums.follow(WidowhoodLaw.person(chance), chance);
        }
        double survivorDifference = value(fixed, Sensitivity.Parameter.SURVIVOR_DIFFERENCE);
        double total = 0;
        for (int wave = 1; wave < waves; wave++) {
            double both = sums.exposedWeight[wave] / sums.unexposedWeight[wave];
            total += sums.exposedSum[wave]
                    - both * sums.unexposedSum[wave]
                    - sums.exposedWeight[wave] * survivorDifference * (1 - both);
        }
        // Rounded, since the library's last bits depend on the platform.
        return (float) (total / Arrays.stream(sums.exposedWeight).sum());
    }

    private void follow(Person person, Chance chance) {
        boolean ill = chance.probit(WidowhoodLaw.illnessIndex(person, 0, false));
        double memory = WidowhoodLaw.baselineMemory(person, ill) + WidowhoodLaw.residualSd(0) * chance.normal();
        boolean present = true;
        double weight = 1;
        for (int wave = 1; wave < exposedWeight.length; wave++) {
            double survives = NORMAL.cumulativeProbability(WidowhoodLaw.survivalIndex(person, wave, memory));
            double stays = present
                    ? survives * NORMAL.cumulativeProbability(WidowhoodLaw.responseIndex(person, wave, memory))
                    : 0;
            boolean leaves = present && !chance.withProbability(stays);
            present &= !leaves;
            double shift = leaves ? dropoutShift : 0;
            ill = chance.probit(WidowhoodLaw.illnessIndex(person, wave, ill));
            double widowed = NORMAL.cumulativeProbability(WidowhoodLaw.widowhoodIndex(person, wave, ill));

            // Bayes' rule for being alive, given exposure or its absence.
            double dead = present ? 0 : (1 - survives) / (1 - stays);
            double widowedIfDead = widowed + exposureAmongDead * (1 - widowed);
            double widowedAtAll = (1 - dead) * widowed + dead * widowedIfDead;
            double ifExposed = weight * (1 - dead) * widowed / widowedAtAll;
            weight *= (1 - dead) * (1 - widowed) / (1 - widowedAtAll);

            double exposedMean = WidowhoodLaw.memory(person, wave, memory, ill, true) + shift;
            double unexposedMean = WidowhoodLaw.memory(person, wave, memory, ill, false) + shift;
            exposedWeight[wave] += ifExposed;
            unexposedWeight[wave] += weight;
            exposedSum[wave] += ifExposed * (exposedMean + confounding * (1 - widowed));
            unexposedSum[wave] += weight * (unexposedMean - confounding * widowed);
            memory = unexposedMean + WidowhoodLaw.residualSd(wave) * chance.normal();
        }
    }

    private static double value(Sensitivity fixed, Sensitivity.Parameter parameter) {
        return fixed.belief(parameter).at(1).prior().mean();
    }
}

package tauflow.simulator;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import tauflow.causal.Moments;
import tauflow.causal.Prior;
import tauflow.causal.Sensitivity;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Variable;
import tauflow.random.Pool;

/** What a prior's numbers are multiples of. A wave with no outcome takes the units of the next that has one. */
final class OutcomeUnits {
    private final Variable outcome;
    private final int[] measuredAt;
    /** By wave; empty on a binary outcome's link scale, where every unit is 1. */
    private final double[] outcomeSd;

    private final Map<Prior, Pool> pools = new ConcurrentHashMap<>();

    OutcomeUnits(BlockLayout layout, Variable outcome) {
        this.outcome = outcome;
        int last = layout.lastWave();
        int lastMeasured = IntStream.rangeClosed(0, last)
                .filter(j -> layout.measured(outcome.at(j)))
                .max()
                .orElse(last);
        measuredAt = IntStream.rangeClosed(0, last)
                .map(wave -> IntStream.rangeClosed(wave, last)
                        .filter(j -> layout.measured(outcome.at(j)))
                        .findFirst()
                        .orElse(lastMeasured))
                .toArray();
        outcomeSd = outcome.binary()
                ? new double[0]
                : Arrays.stream(measuredAt)
                        .mapToDouble(
                                j -> Moments.of(outcome.at(j).column().values()).sd())
                        .toArray();
    }

    Variable outcome() {
        return outcome;
    }

    int lastWave() {
        return measuredAt.length - 1;
    }

    double size(Sensitivity.Unit unit, int wave, Law law) {
        if (unit == Sensitivity.Unit.OUTCOME || outcomeSd.length == 0) {
            return 1;
        }
        if (unit == Sensitivity.Unit.OUTCOME_SD) {
            return outcomeSd[wave];
        }
        Law.Mean mean = law.outcome(outcome, measuredAt[wave]);
        return mean.likelihood().residualSd(mean.sigma());
    }

    double outcomeSd(int wave) {
        return outcomeSd.length == 0 ? 1 : outcomeSd[wave];
    }

    /** The outcome's usual sd after baseline, to two figures. */
    double typicalSd() {
        return new BigDecimal(Arrays.stream(outcomeSd).skip(1).average().orElse(1))
                .round(new MathContext(2))
                .doubleValue();
    }

    Pool pool(Prior prior) {
        return pools.computeIfAbsent(prior, p -> Pool.of(p::quantile));
    }
}

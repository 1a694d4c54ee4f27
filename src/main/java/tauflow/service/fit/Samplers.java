package tauflow.service.fit;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tauflow.avro.FitShare;
import tauflow.estimator.GComputation;
import tauflow.law.fit.Chain;
import tauflow.law.fit.Fit;
import tauflow.service.ModelShares;

/** The samplers of one share of a chain's models, kept from a checkpoint to the next so that they need not start again. */
final class Samplers {
    private final FitShare task;
    private final Map<Fit, Chain> waiting = new ConcurrentHashMap<>();

    Samplers(FitShare task) {
        this.task = task;
    }

    int chain() {
        return task.getChain();
    }

    int share() {
        return task.getShare();
    }

    /** There are fewer shares than were asked for where the models are few. */
    ModelShares divide(GComputation computation) {
        return new ModelShares(computation.fits(), task.getShares());
    }

    /** A sampler that has not yet passed a draw. One that was interrupted beyond it is replaced. */
    Chain before(Fit fit, int draw) {
        Chain kept = waiting.get(fit);
        Chain sampler = kept != null && kept.sweepsBefore(draw) == 0 && draw > 0 ? kept : fit.start(chain());
        waiting.put(fit, sampler);
        return sampler;
    }
}

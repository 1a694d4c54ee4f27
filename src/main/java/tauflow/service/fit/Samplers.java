package tauflow.service.fit;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tauflow.law.fit.Chain;
import tauflow.law.fit.Fit;

/** One chain's samplers, kept from a checkpoint to the next so that they need not start again. */
final class Samplers {
    private final int chain;
    private final Map<Fit, Chain> waiting = new ConcurrentHashMap<>();

    Samplers(int chain) {
        this.chain = chain;
    }

    int chain() {
        return chain;
    }

    /** A sampler that has not yet passed a draw. One that was interrupted beyond it is replaced. */
    Chain before(Fit fit, int draw) {
        Chain kept = waiting.get(fit);
        Chain sampler = kept != null && kept.sweepsBefore(draw) == 0 && draw > 0 ? kept : fit.start(chain);
        waiting.put(fit, sampler);
        return sampler;
    }
}

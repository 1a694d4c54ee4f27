package tauflow.causal;

import tauflow.model.ModelDraw;
import tauflow.model.Sampler;

/** One model's chain, with its burn-in and thinning. */
public final class ModelChain {
    private final Sampler sampler;
    private final int thin;
    private int burnInLeft;

    ModelChain(Sampler sampler, Sampling sampling) {
        this.sampler = sampler;
        thin = sampling.thin();
        burnInLeft = sampling.burnIn();
    }

    /** Runs at most this many more sweeps of the burn-in. */
    public void burn(int sweeps) {
        for (int sweep = 0; sweep < sweeps && burnInLeft > 0; sweep++, burnInLeft--) {
            sampler.sweep();
        }
    }

    /** The next kept draw, after whatever is left of the burn-in. */
    public ModelDraw next() {
        burn(burnInLeft);
        for (int sweep = 0; sweep < thin; sweep++) {
            sampler.sweep();
        }
        return sampler.draw();
    }
}

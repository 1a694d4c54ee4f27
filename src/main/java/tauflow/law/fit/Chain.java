package tauflow.law.fit;

import java.util.List;
import java.util.function.Supplier;
import tauflow.api.Internal;
import tauflow.causal.Sampling;
import tauflow.model.ModelDraw;

/** One Markov chain of a fit, with its burn-in and thinning. */
@Internal
public final class Chain {
    private final Runnable sweep;
    private final Supplier<List<ModelDraw>> draw;
    private final int thin;
    private int burnInLeft;

    public Chain(Runnable sweep, Supplier<List<ModelDraw>> draw, Sampling sampling) {
        this.sweep = sweep;
        this.draw = draw;
        thin = sampling.thin();
        burnInLeft = sampling.burnIn();
    }

    /** Runs at most this many more sweeps of the burn-in. */
    public void burn(int sweeps) {
        for (int done = 0; done < sweeps && burnInLeft > 0; done++, burnInLeft--) {
            sweep.run();
        }
    }

    /** The parts of the next kept draw, after whatever is left of the burn-in. */
    public List<ModelDraw> next() {
        burn(burnInLeft);
        for (int done = 0; done < thin; done++) {
            sweep.run();
        }
        return draw.get();
    }
}

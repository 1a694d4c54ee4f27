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
    private final Sampling sampling;
    private long sweeps;

    public Chain(Runnable sweep, Supplier<List<ModelDraw>> draw, Sampling sampling) {
        this.sweep = sweep;
        this.draw = draw;
        this.sampling = sampling;
    }

    /** How many sweeps are left before those that lead to a draw. Negative once it has passed them. */
    public long sweepsBefore(int index) {
        return sampling.burnIn() + (long) index * sampling.thin() - sweeps;
    }

    /** Runs at most this many more sweeps of the burn-in. */
    public void burn(int most) {
        run(Math.min(most, sweepsBefore(0)));
    }

    /** The parts of the next kept draw, after whatever is left of the burn-in. */
    public List<ModelDraw> next() {
        run(sweepsBefore(0));
        return after(sampling.thin());
    }

    /** The parts of a draw after this many more sweeps, whatever the burn-in and thinning. */
    public List<ModelDraw> after(int more) {
        run(more);
        return draw.get();
    }

    public void run(long more) {
        for (long done = 0; done < more; done++, sweeps++) {
            sweep.run();
        }
    }
}

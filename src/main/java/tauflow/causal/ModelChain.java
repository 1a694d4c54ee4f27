package tauflow.causal;

import tauflow.law.fit.Chain;
import tauflow.model.ModelDraw;

/** @deprecated {@link tauflow.estimator.GComputation#draws()} fits the models itself */
@Deprecated
public final class ModelChain {
    private final Chain chain;

    ModelChain(Chain chain) {
        this.chain = chain;
    }

    public void burn(int sweeps) {
        chain.burn(sweeps);
    }

    public ModelDraw next() {
        return chain.next().get(0);
    }
}

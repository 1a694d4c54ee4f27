package tauflow.causal;

import tauflow.law.fit.Fit;

/** @deprecated {@link tauflow.estimator.GComputation#draws()} fits the models itself */
@Deprecated
public final class Regression {
    private final Fit fit;

    Regression(Fit fit) {
        if (fit.parts() != 1) {
            throw new IllegalStateException("these models are fitted jointly; use GComputation.draws");
        }
        this.fit = fit;
    }

    public String identity(int chain) {
        return fit.identity(chain);
    }

    public ModelChain start(int chain) {
        return new ModelChain(fit.start(chain));
    }

    public int rows() {
        return fit.rows();
    }
}

package tauflow.law.fit;

import tauflow.api.Internal;

/** Models that are sampled together, apart from all others. Mostly that is a single model. */
@Internal
public interface Fit {
    /** Names one chain's draws by all that they depend on: the training rows and the sampler's settings. */
    String identity(int chain);

    Chain start(int chain);

    /** How many parts each of its draws has. */
    int parts();

    /** How many of those are models, as the results count them. */
    default int models() {
        return parts();
    }

    /** The number of training rows, by which a sweep's cost goes. */
    int rows();
}

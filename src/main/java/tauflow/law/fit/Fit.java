package tauflow.law.fit;

import tauflow.api.Internal;
import tauflow.random.Fingerprint;

/** Models that are sampled together, apart from all others. Mostly that is a single model. */
@Internal
public interface Fit {
    /** Names one chain's draws by all that they depend on: the training rows and the sampler's settings. */
    String identity(int chain);

    /** Names the draws that a chain makes on its way to a checkpoint, from the one before. */
    default String identity(int chain, int checkpoint) {
        return checkpoint == 0
                ? identity(chain)
                : new Fingerprint()
                        .add(identity(chain))
                        .add("checkpoint " + checkpoint)
                        .hex();
    }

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

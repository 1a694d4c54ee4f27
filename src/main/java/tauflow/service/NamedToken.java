package tauflow.service;

import java.util.Set;
import tauflow.api.Internal;

/**
 * A token whose rights are by dataset. An analysis that brings its own data has a dataset of its own name.
 *
 * @param writes the datasets that it may change, and so also read
 */
@Internal
public record NamedToken(String name, String secret, Set<String> reads, Set<String> writes) {
    public boolean may(boolean write, String dataset) {
        return writes.contains(dataset) || (!write && reads.contains(dataset));
    }

    /** Leaves out the secret. */
    @Override
    public String toString() {
        return name;
    }
}

package tauflow.analysis;

import tauflow.api.Internal;

/**
 * How an analysis follows a shared dataset: the settings under {@code updates}.
 *
 * @param setAsideLimit a share of the people
 */
@Internal
public record UpdatePolicy(int minPeople, double setAsideLimit, int keep) {
    static final UpdatePolicy DEFAULTS = new UpdatePolicy(5, 0.05, 20);
}

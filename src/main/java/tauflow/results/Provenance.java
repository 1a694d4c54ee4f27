package tauflow.results;

import org.jspecify.annotations.Nullable;

/**
 * What is needed to repeat an analysis.
 *
 * @param baseline {@code dirichlet} or {@code bootstrap}
 * @param vectorKernels whether the process that wrote the summary had them; null before release 0.3
 */
public record Provenance(
        String tauflow,
        long seed,
        String dataHash,
        String baseline,
        @Nullable Integer modelRevision,
        String java,
        @Nullable Boolean vectorKernels,
        String submittedAt,
        @Nullable String finishedAt,
        StoredSettings settings) {}

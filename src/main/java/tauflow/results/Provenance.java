package tauflow.results;

import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Preset;

/**
 * What is needed to repeat an analysis.
 *
 * @param baseline {@code dirichlet} or {@code bootstrap}
 * @param vectorKernels whether the process that wrote the summary had them; null before release 0.3, like the preset and what was sampled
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
        Preset.@Nullable Applied preset,
        @Nullable Sampled sampled,
        StoredSettings settings,
        @Nullable Changes changes) {

    /** Of a summary that is not a version on a server or in a state folder, or that an earlier release began. */
    public Provenance(
            String tauflow,
            long seed,
            String dataHash,
            String baseline,
            @Nullable Integer modelRevision,
            String java,
            @Nullable Boolean vectorKernels,
            String submittedAt,
            @Nullable String finishedAt,
            Preset.@Nullable Applied preset,
            @Nullable Sampled sampled,
            StoredSettings settings) {
        this(
                tauflow,
                seed,
                dataHash,
                baseline,
                modelRevision,
                java,
                vectorKernels,
                submittedAt,
                finishedAt,
                preset,
                sampled,
                settings,
                null);
    }

    @Internal
    public Provenance with(@Nullable Changes account) {
        return new Provenance(
                tauflow,
                seed,
                dataHash,
                baseline,
                modelRevision,
                java,
                vectorKernels,
                submittedAt,
                finishedAt,
                preset,
                sampled,
                settings,
                account);
    }

    /**
     * How much a complete version sampled, which its settings do not say where they are {@code auto}.
     *
     * @param capped whether the chains reached their cap without passing
     */
    public record Sampled(long burnIn, int draws, int pseudoPeople, boolean capped) {}
}

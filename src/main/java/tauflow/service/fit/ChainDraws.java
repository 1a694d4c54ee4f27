package tauflow.service.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.law.fit.Chain;
import tauflow.law.fit.Fit;
import tauflow.model.ModelDraw;

/** One fit's draws in one chain, from one checkpoint to the next: read back from the store, or sampled as they are needed. */
final class ChainDraws {
    private final Fit fit;
    private final String identity;
    private final int first;
    private final boolean fittedForThisVersion;
    private final @Nullable Chain sampler;
    private final List<ModelDraw> parts;

    private ChainDraws(
            Fit fit,
            String identity,
            int first,
            boolean fittedForThisVersion,
            @Nullable Chain sampler,
            List<ModelDraw> parts) {
        this.fit = fit;
        this.identity = identity;
        this.first = first;
        this.fittedForThisVersion = fittedForThisVersion;
        this.sampler = sampler;
        this.parts = parts;
    }

    /** @param first the place of the first of these draws in the chain */
    static ChainDraws sampling(Fit fit, String identity, int first, Chain sampler) {
        return new ChainDraws(fit, identity, first, true, sampler, new ArrayList<>());
    }

    /** @param byThisVersion true after a crash, so that the count of fitted models is that of an undisturbed run */
    static ChainDraws stored(Fit fit, String identity, int first, List<ModelDraw> parts, boolean byThisVersion) {
        return new ChainDraws(fit, identity, first, byThisVersion, null, parts);
    }

    String identity() {
        return identity;
    }

    int models() {
        return fit.models();
    }

    boolean sampled() {
        return sampler != null;
    }

    boolean fittedForThisVersion() {
        return fittedForThisVersion;
    }

    /** The burn-in, and any earlier draws that this sampler did not make itself. */
    long sweepsToBurn() {
        return sampler == null ? 0 : sampler.sweepsBefore(first);
    }

    void burn(int sweeps) {
        requireNonNull(sampler).run(Math.min(sweeps, sweepsToBurn()));
    }

    void drawUpTo(int end) {
        while (parts.size() < (end - first) * fit.parts()) {
            parts.addAll(requireNonNull(sampler).next());
        }
    }

    List<ModelDraw> draw(int index) {
        return parts.subList((index - first) * fit.parts(), (index - first + 1) * fit.parts());
    }

    /** The parts of each draw so far, one draw after another. */
    List<ModelDraw> all() {
        return parts;
    }
}

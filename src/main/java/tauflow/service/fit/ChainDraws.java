package tauflow.service.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.law.fit.Chain;
import tauflow.law.fit.Fit;
import tauflow.model.ModelDraw;

/** One fit's draws in one chain: read back from the store, or sampled as they are needed. */
final class ChainDraws {
    private final Fit fit;
    private final String identity;
    private final boolean fittedForThisVersion;
    private final @Nullable Chain sampler;
    private final List<ModelDraw> parts;

    private ChainDraws(
            Fit fit, String identity, boolean fittedForThisVersion, @Nullable Chain sampler, List<ModelDraw> parts) {
        this.fit = fit;
        this.identity = identity;
        this.fittedForThisVersion = fittedForThisVersion;
        this.sampler = sampler;
        this.parts = parts;
    }

    static ChainDraws sampling(Fit fit, String identity, int chain) {
        return new ChainDraws(fit, identity, true, fit.start(chain), new ArrayList<>());
    }

    /** @param byThisVersion true after a crash, so that the count of fitted models is that of an undisturbed run */
    static ChainDraws stored(Fit fit, String identity, List<ModelDraw> parts, boolean byThisVersion) {
        return new ChainDraws(fit, identity, byThisVersion, null, parts);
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

    void burn(int sweeps) {
        requireNonNull(sampler).burn(sweeps);
    }

    void drawUpTo(int count) {
        while (parts.size() < count * fit.parts()) {
            parts.addAll(requireNonNull(sampler).next());
        }
    }

    List<ModelDraw> draw(int index) {
        return parts.subList(index * fit.parts(), (index + 1) * fit.parts());
    }

    /** The parts of each draw so far, one draw after another. */
    List<ModelDraw> all() {
        return parts;
    }
}

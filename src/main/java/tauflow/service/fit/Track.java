package tauflow.service.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.causal.ModelChain;
import tauflow.model.ModelDraw;

/** One model's draws in one chain: read back from the store, or sampled as they are needed. */
final class Track {
    private final String identity;
    private final boolean fittedForThisVersion;
    private final @Nullable ModelChain sampler;
    private final List<ModelDraw> draws;

    private Track(String identity, boolean fittedForThisVersion, @Nullable ModelChain sampler, List<ModelDraw> draws) {
        this.identity = identity;
        this.fittedForThisVersion = fittedForThisVersion;
        this.sampler = sampler;
        this.draws = draws;
    }

    static Track sampling(String identity, ModelChain sampler) {
        return new Track(identity, true, sampler, new ArrayList<>());
    }

    /** @param byThisVersion true after a crash, so that the count of fitted models is that of an undisturbed run */
    static Track stored(String identity, List<ModelDraw> draws, boolean byThisVersion) {
        return new Track(identity, byThisVersion, null, draws);
    }

    String identity() {
        return identity;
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
        while (draws.size() < count) {
            draws.add(requireNonNull(sampler).next());
        }
    }

    List<ModelDraw> draws() {
        return draws;
    }
}

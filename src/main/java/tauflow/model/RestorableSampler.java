package tauflow.model;

import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/** A chain that can go on from a draw. Whatever the draw leaves out, it draws anew from its conditional posterior. */
@Internal
public interface RestorableSampler extends Sampler {
    /** Only before the first sweep. */
    void restore(ModelDraw draw);

    /** Itself, restored if there is a draw to go on from. */
    default Sampler from(@Nullable ModelDraw draw) {
        if (draw != null) {
            restore(draw);
        }
        return this;
    }
}

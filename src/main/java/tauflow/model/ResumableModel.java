package tauflow.model;

import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/** A model whose rows may change between sweeps, as they do when blanks are imputed. */
@Internal
public interface ResumableModel extends Model {
    /**
     * A chain on other rows, of the same predictors. The prior stays the one that the first rows gave, and does not
     * depend on these, so a Gibbs step that changes them need only look at the likelihood.
     *
     * @param from the draw to go on from; null to start afresh
     */
    Sampler resume(Training rows, @Nullable ModelDraw from, UniformRandomProvider random);
}

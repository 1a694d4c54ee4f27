package tauflow.model;

import org.apache.commons.rng.UniformRandomProvider;

/** A Bayesian regression, prepared from its training rows. Immutable, so chains and threads share it. */
public interface Model {
    Sampler start(UniformRandomProvider random);

    /** One draw's function: the mean of a continuous response, or a binary one's value on the scale of its link. */
    Surface surface(ModelDraw draw, Binding binding);

    /** The first function less the second, for two bindings that differ only in their fixed values. */
    Surface difference(ModelDraw draw, Binding first, Binding second);

    /** The link, where the response is binary. */
    Link link();

    /** How much a draw leans on each predictor, as shares that sum to 1, or to 0 if it uses none. */
    double[] usage(ModelDraw draw);
}

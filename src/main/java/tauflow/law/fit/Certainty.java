package tauflow.law.fit;

import tauflow.api.Internal;

/** A response that is the same in all of a slice's rows. It has no model, so no imputed value may change it. */
@Internal
public record Certainty(Slice slice, double value) {}

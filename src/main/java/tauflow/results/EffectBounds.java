package tauflow.results;

import tauflow.summary.Estimate;

/** The least and the most that the always-survivors' effect can be, whatever Δ is (Zhang and Rubin 2003). */
public record EffectBounds(Estimate low, Estimate high) {}

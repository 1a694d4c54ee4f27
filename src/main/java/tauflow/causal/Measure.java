package tauflow.causal;

import java.util.Locale;

/** What a {@link Series} holds. In a contrast it is the regime's value less the reference's, unless it is a ratio. */
public enum Measure {
    /** The share alive. An event has {@link #EVENT_FREE} instead. */
    ALIVE,
    /** A regime's mean outcome among its own survivors. */
    MEAN,
    /** The contrast of the two {@link #MEAN}s, which compares different people. */
    SURVIVORS,
    /** The contrast among people who would be alive under both regimes. */
    ALWAYS_SURVIVORS,
    /** In a contrast, P: the share who would be alive under both. It is no difference. */
    ALIVE_UNDER_BOTH,
    /** The mean outcome when the dead count as the analysis's death value. */
    COMPOSITE,
    /** The share who have had the event. */
    RISK,
    /** The share alive and without the event. */
    EVENT_FREE,
    /** The share who died without the event. */
    DEATH_FIRST,
    /** How many of the waves so far are reached alive, and without the event if there is one. */
    RESTRICTED_MEAN_TIME,
    ALIVE_RATIO,
    /** Of an event's risks, of a 0/1 outcome's among always-survivors, or with no outcome of the risks of death. */
    RISK_RATIO,
    /** The least that the always-survivors' contrast can be, whatever Δ is (Zhang and Rubin 2003). */
    BOUND_LOW,
    /** Likewise the most. */
    BOUND_HIGH,
    /** τ under the form of strata that the analysis did not choose. Only draws with checks have it. */
    OTHER_STRATA,
    /** ρ as it was drawn, where it is set. */
    MONOTONICITY,
    /** κ likewise. */
    MORTALITY_CONFOUNDING,
    /** The share of those alive whose exposure the regime changed at a wave. Only draws with checks have it. */
    CHANGED,
    /** The share whom it changed to an exposure that people like them almost never have. Likewise. */
    UNSUPPORTED;

    /** Its name in results. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}

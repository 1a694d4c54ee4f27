package tauflow.causal;

/**
 * One wave of one posterior draw. The means are those of always-survivors, so they differ by the effect.
 *
 * @param survivalExposed p¹
 * @param survivalUnexposed p⁰
 * @param shareKept the share of pseudo-people whose propensity lies where both groups were observed
 * @param unmeasuredConfounding ξ as used, like the three after it; the prior mean if drawn for each pseudo-person
 */
public record WaveResult(
        int wave,
        double effect,
        double meanExposed,
        double meanUnexposed,
        double survivalExposed,
        double survivalUnexposed,
        double shareKept,
        double residualSd,
        double unmeasuredConfounding,
        double dropoutShift,
        double survivorDifference,
        double exposureAmongDead) {}

/**
 * Inverse-probability weighting and targeted maximum likelihood, with bootstrap intervals. It may use {@code cohort},
 * {@code linear} and {@code summary}.
 */
package tauflow.compare.weighting;

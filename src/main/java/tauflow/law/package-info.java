/**
 * The distribution of the observed data, variable by variable and wave by wave, and whom each part is observed in. It
 * may use {@code cohort}, {@code causal} and {@code model}.
 */
package tauflow.law;

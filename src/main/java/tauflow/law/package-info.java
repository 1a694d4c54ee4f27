/**
 * The distribution of the observed data, variable by variable and wave by wave, and each part's risk set. It
 * may use {@code cohort}, {@code causal} and {@code model}.
 */
package tauflow.law;

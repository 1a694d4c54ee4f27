/**
 * The laws of the synthetic cohorts that compare regimes. It may use {@code cohort}, {@code causal} and {@code regime}.
 */
package tauflow.synthetic.law;

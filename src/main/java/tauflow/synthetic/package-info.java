/**
 * Synthetic cohorts, and their true answers from lives that are simulated one at a time. It may use {@code cohort},
 * {@code causal} and {@code regime}, and shares no code with the simulator.
 */
package tauflow.synthetic;

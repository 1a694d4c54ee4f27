/**
 * The simulation study: scenarios, replicates, and each method's bias and coverage. It may use {@code estimator},
 * {@code synthetic} and {@code compare.weighting}.
 */
package tauflow.compare.study;

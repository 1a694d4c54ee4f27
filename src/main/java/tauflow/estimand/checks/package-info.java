/**
 * The model checks: the natural course, the residuals, and measured confounders as benchmarks. It may use
 * {@code estimand.sums}, {@code simulator} and {@code law}.
 */
package tauflow.estimand.checks;

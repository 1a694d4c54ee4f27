/**
 * The analysis file: every setting, its type and its checks, read into {@code Analysis}. It may use the settings'
 * records in {@code causal}, {@code cohort} and {@code regime}, and {@code input}.
 */
package tauflow.analysis;

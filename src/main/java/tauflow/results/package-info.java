/**
 * The stored results of a version: {@code summary.json} as records, the long table of estimates, and the CSV files.
 * Views read them through {@link tauflow.results.SummaryView}. It may use {@code causal}, {@code cohort} and {@code summary}.
 */
package tauflow.results;

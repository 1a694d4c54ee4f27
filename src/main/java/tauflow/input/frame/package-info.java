/** Reads the data frame that the R package sends. It may use {@code input.table} and {@code cohort}. */
package tauflow.input.frame;

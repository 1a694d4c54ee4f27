/** Reads Stata files. It may use {@code input.table} and {@code cohort}. */
package tauflow.input.stata;

/** Reads SPSS files. It may use {@code input.table} and {@code cohort}. */
package tauflow.input.spss;

/** Reads SAS data sets and transport files. It may use {@code input.table} and {@code cohort}. */
package tauflow.input.sas;

/** Reads delimited text, and finds its encoding and separator. It may use {@code input.table} and {@code cohort}. */
package tauflow.input.text;

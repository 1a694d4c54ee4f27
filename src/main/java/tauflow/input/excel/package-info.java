/** Reads xlsx workbooks. It may use {@code input.table} and {@code cohort}. */
package tauflow.input.excel;

/**
 * What the readers share: the columns that are wanted, missing values, and the building of a table. It may use
 * {@code cohort}.
 */
package tauflow.input.table;

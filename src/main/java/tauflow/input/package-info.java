/**
 * Reads a data file of any format into a table, and tells the formats apart. It may use {@code cohort} and the readers
 * below it.
 */
package tauflow.input;

/**
 * Changes to a stored table: merging an update, counting what differs, and removing people.
 * It may use the rest of {@code cohort}, and does no I/O.
 */
package tauflow.cohort.merge;

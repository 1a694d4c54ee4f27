/** The baseline table, with small cells suppressed. It may use {@code cohort}. */
package tauflow.cohort.describe;

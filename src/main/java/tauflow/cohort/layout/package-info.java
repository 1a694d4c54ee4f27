/**
 * Arranges a table's rows by person and wave, whether they are waves, visits, intervals or one row per person. It may use
 * {@code cohort}.
 */
package tauflow.cohort.layout;

/**
 * Arranges a table's rows by person and wave, whether they are waves, visits, intervals or a row a person. It may use
 * {@code cohort}.
 */
package tauflow.cohort.layout;

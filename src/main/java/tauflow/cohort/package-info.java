/**
 * The panel: people by waves, with each variable as it was observed and no ids. Also the table that it is made from,
 * and the rules for that. It may use {@code random}.
 */
package tauflow.cohort;

/**
 * Makes a panel from a table: who is eligible, due, alive and seen, with the flow and the warnings. It may use
 * {@code cohort}, {@code cohort.coding} and {@code cohort.layout}.
 */
package tauflow.cohort.intake;

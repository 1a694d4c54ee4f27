/** Turns cells into numbers and levels, and finds values that look like codes. It may use {@code cohort}. */
package tauflow.cohort.coding;

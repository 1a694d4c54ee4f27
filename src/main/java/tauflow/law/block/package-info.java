/**
 * The panel's ordered variables, and their columns in a block of 512 people. It may use {@code cohort}, {@code model}
 * and {@code kernel}.
 */
package tauflow.law.block;

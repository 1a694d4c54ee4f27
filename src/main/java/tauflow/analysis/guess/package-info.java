/**
 * The draft of an analysis file that {@code init} makes from a table. It may use {@code analysis} and {@code cohort}.
 */
package tauflow.analysis.guess;

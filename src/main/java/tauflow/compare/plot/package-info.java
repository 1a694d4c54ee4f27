/**
 * Draws a forest plot as text. It may use {@code compare} and {@code report.plot}.
 */
package tauflow.compare.plot;

/**
 * Descriptions of plots, and their rendering as SVG. The dashboard and the terminal draw the same descriptions. It may
 * use only {@code report.markup}.
 */
package tauflow.report.plot;

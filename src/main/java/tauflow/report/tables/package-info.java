/**
 * Tables of text that the report and the terminal share. It may use {@code results}, and knows no markup.
 */
package tauflow.report.tables;

/**
 * Progress, tables and encodings for a terminal, or for a program that runs this one. It may use {@code report.tables}
 * and the number formats of {@code results}.
 */
package tauflow.cli.terminal;

/**
 * Prints a plan or a result, and writes the results folder. It may use {@code results}, {@code report} and
 * {@code cli.terminal}, and never the models' settings.
 */
package tauflow.cli.output;

/**
 * The commands that take one analysis from its file to its results: {@code init}, {@code check}, {@code run} and
 * {@code demo}. It may use any package but those of other commands.
 */
package tauflow.cli.run;

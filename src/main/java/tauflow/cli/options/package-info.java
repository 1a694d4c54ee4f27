/** The arguments that several commands share. It may use {@code analysis} and {@code input}. */
package tauflow.cli.options;

/** The {@code generate} command. It may use {@code synthetic}. */
package tauflow.cli.generate;

/** The {@code study} command. It may use {@code compare}. */
package tauflow.cli.study;

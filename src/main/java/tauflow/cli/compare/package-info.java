/** The {@code compare} command. It may use {@code compare}, the pipeline and the commands' shared options. */
package tauflow.cli.compare;

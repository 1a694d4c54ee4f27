/** The {@code calibrate} command. It may use {@code calibrate}, the report and the commands' shared options. */
package tauflow.cli.calibrate;

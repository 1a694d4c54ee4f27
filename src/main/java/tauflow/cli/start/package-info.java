/**
 * The jar's entry point, which chooses the JVM's flags and its class-data archive.
 * It may use only {@code platform} and {@code cli.Main}, as it runs before every command.
 */
package tauflow.cli.start;

/**
 * Starts and stops a broker and the services for a command, and holds the flags that configure them.
 * It may use {@code messaging} and the services, and knows no command.
 */
package tauflow.cli.pipeline;

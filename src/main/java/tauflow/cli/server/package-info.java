/**
 * The commands {@code serve} and {@code kafka-setup}, and those that are clients of a server.
 * It may use {@code cli.pipeline}, {@code cli.output} and the services.
 */
package tauflow.cli.server;

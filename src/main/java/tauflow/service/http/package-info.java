/**
 * The HTTP API, its access rules and probes, and a client of it.
 * It may use the registry, {@code report}, and {@code service.ingest} for changes.
 */
package tauflow.service.http;

/**
 * The fit role: it runs chains, stores their models for reuse, and sends draws.
 * It may use {@code service}, the registry and the statistics, and no other role.
 */
package tauflow.service.fit;

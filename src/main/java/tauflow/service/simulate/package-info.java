/**
 * The simulate role: it turns each posterior draw into an effect.
 * It may use {@code service}, the registry and the statistics, and no other role.
 */
package tauflow.service.simulate;

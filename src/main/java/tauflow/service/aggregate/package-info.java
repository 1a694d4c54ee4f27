/**
 * The aggregate role: it turns a version's effects into running summaries and a final one.
 * It may use {@code service}, the registry and {@code results}, and no other role.
 */
package tauflow.service.aggregate;

/**
 * Results for programs that have no decoder of ours: the answers and estimates topics, and Prometheus's gauges.
 * It may use the registry, {@code messaging} and {@code results}, and reads nothing person-level.
 */
package tauflow.service.publish;

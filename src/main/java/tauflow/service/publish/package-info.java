/**
 * Results for programs without tauflow's Avro schemas: the answers and estimates topics, and Prometheus's gauges.
 * It may use the registry, {@code messaging} and {@code results}, and reads nothing person-level.
 */
package tauflow.service.publish;

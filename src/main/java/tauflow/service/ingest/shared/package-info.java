/**
 * Shared datasets in Kafka: where each stands, its stored rows, and the reading of its topics.
 * It may use {@code dataset}, {@code messaging} and {@code service}, and knows no analysis.
 */
package tauflow.service.ingest.shared;

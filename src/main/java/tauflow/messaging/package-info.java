/**
 * Kafka as the services use it: the topics, their Avro codecs, a producer, consumers as {@code Flux}es, and a blob store.
 * It may use the statistics' records, and knows no service.
 */
package tauflow.messaging;

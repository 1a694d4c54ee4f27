/**
 * Reads a topic's records as changes to a table: flat JSON, Debezium's envelope, and Avro with a schema registry.
 * It may use {@code dataset}, and takes a record as bytes.
 */
package tauflow.dataset.records;

/**
 * The embedded Kafka broker and its state folder.
 * It may use {@code messaging} and {@code platform}.
 */
package tauflow.messaging.broker;

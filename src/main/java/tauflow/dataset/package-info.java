/**
 * A shared dataset's tables as their source has them, the changes to them, and the cohort that an analysis makes of them.
 * It may use {@code analysis}, {@code input} and {@code cohort}, and knows nothing of Kafka.
 */
package tauflow.dataset;

/** Reads Parquet files, through parquet-java. It may use {@code input.table} and {@code cohort}. */
package tauflow.input.parquet;

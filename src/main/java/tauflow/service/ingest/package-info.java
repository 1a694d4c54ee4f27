/**
 * The ingest role: it stores uploads, starts versions, and erases what is deleted or no longer needed.
 * It may use {@code service}, the registry and the statistics, and no other role. Only it sees people's ids.
 */
package tauflow.service.ingest;

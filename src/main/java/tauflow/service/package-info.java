/**
 * What the roles share: the Micronaut context, the worker threads, counters and failure notices.
 * It may use {@code messaging}, {@code service.board} and the statistics, and knows no single role's classes.
 */
package tauflow.service;

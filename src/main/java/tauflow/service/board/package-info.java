/**
 * The registry of analyses and versions, which each process rebuilds from the public topics.
 * It may use {@code messaging}, {@code analysis} and {@code results}, and reads nothing person-level.
 */
package tauflow.service.board;

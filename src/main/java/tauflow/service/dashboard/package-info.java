/**
 * The dashboard role: its static files, and the routes that give it what to show.
 * It may use {@code service.http}, the registry, {@code report} and {@code draft}, and no other role.
 */
package tauflow.service.dashboard;

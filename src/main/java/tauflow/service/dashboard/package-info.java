/**
 * The dashboard role: its static files, and the routes that give it what to show.
 * It may use {@code service.http}, the registry and {@code report}, and no other role.
 */
package tauflow.service.dashboard;

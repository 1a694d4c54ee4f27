/**
 * The sections of the report, which the dashboard shares. A section describes its plots, and draws none. It may use the
 * plan and the estimates in {@code results}, and never the models' settings.
 */
package tauflow.report;

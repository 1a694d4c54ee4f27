/**
 * Means, quantiles and convergence diagnostics of plain arrays of draws. It uses no other package.
 */
package tauflow.summary;

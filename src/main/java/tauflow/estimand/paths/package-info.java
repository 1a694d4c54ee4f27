/**
 * The strategies that take pseudo-people through regimes, and weigh them by their survival. It may use
 * {@code estimand.sums} and all that it uses.
 */
package tauflow.estimand.paths;

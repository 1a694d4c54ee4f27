/**
 * The doubly robust correction, from the real people who followed a static regime. It may use {@code estimand.paths}
 * and all that it uses.
 */
package tauflow.estimand.correction;

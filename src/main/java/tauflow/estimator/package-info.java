/**
 * {@code GComputation}, which joins the core for one analysis, and is all that the services and the Java API call. It
 * may use {@code planning}, {@code estimand} and all that they use.
 */
package tauflow.estimator;

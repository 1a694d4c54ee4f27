/**
 * A test of an analysis's settings on the user's own cohort, with an invented exposure whose effect is known. It may
 * use {@code estimator} and all that it uses, and {@code compare}.
 */
package tauflow.calibrate;

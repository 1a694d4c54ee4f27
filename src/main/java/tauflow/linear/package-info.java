/**
 * Bayesian linear and logistic regression, and the linear algebra that they need. It may use {@code model},
 * {@code kernel} and {@code summary}, and knows no cohort.
 */
package tauflow.linear;

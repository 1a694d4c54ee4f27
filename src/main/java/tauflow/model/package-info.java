/** The interface of a Bayesian regression, and the laws of its errors. It may use {@code kernel} and {@code random}. */
package tauflow.model;

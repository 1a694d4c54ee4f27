/**
 * Bayesian additive regression trees: the sampler, its priors, and the forests that are built on it. It may use
 * {@code model}, {@code linear}, {@code kernel} and {@code summary}, and knows no cohort.
 */
package tauflow.bart;

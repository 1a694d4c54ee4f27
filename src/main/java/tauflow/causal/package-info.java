/**
 * The records that go into an analysis and come out of it: its settings, its stored plan, and each posterior draw's
 * result. It may use {@code cohort}, {@code regime}, {@code bart}'s priors and {@code summary}. Its deprecated classes
 * are adapters for release 0.2.
 */
package tauflow.causal;

/**
 * Drafts an analysis file from the structure of some tables, and asks what their values cannot tell. It may use
 * {@code analysis}, {@code cohort} and {@code input}, and {@code estimator} to try a draft.
 */
package tauflow.draft;

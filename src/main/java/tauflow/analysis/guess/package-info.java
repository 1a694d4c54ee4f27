/** The entry to drafting that earlier releases promised. It may use {@code draft} and {@code cohort}. */
package tauflow.analysis.guess;

/** The rules that set an exposure from a person's history and natural exposure. It may use {@code cohort}. */
package tauflow.regime;

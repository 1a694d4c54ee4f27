/** What the methods that G-computation is compared with share. It may use {@code causal} and {@code summary}. */
package tauflow.compare;

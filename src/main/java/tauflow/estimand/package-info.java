/**
 * The one engine that answers a question for a posterior draw: its scenarios, its contrasts and τ. It may use
 * {@code question} and all that it uses.
 */
package tauflow.estimand;

/**
 * A question as a declaration: its regimes, contrasts, measures and weights over waves, and the real people who followed
 * them. It may use {@code simulator} and all that it uses.
 */
package tauflow.question;

/**
 * The sums that one draw's pseudo-people add to, and the always-survivors and bounds that follow from them. It may use
 * {@code question}, {@code simulator} and {@code law}.
 */
package tauflow.estimand.sums;

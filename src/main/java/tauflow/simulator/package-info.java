/**
 * Takes blocks of pseudo-people through any law under any regime. It knows nothing of what is compared. It may use
 * {@code law} and {@code regime}.
 */
package tauflow.simulator;

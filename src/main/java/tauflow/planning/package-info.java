/**
 * The decisions that are made before anything is fitted: the preset's settings, pooling, and what the data rule out. It
 * may use {@code estimand}, {@code question} and {@code law}.
 */
package tauflow.planning;

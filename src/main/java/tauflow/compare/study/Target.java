package tauflow.compare.study;

import tauflow.compare.Method;

/**
 * One line of a study's table: what is estimated, and how.
 *
 * @param analysis the setting under test, in words; empty where the scenario has only one analysis
 */
public record Target(Method method, String analysis, String quantity, double truth) {}

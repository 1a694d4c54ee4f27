package tauflow.estimand.onset;

import tauflow.simulator.Attrition;

/**
 * How the effect of first exposure is simulated.
 *
 * @param stratified whether always-survivors are found within each history, which runs up to the onset's confounders
 * @param paths from each history
 * @param restricted whether only those inside the overlap count
 */
record OnsetForm(
        Attrition attrition,
        boolean stratified,
        int paths,
        boolean restricted,
        boolean amongExposed,
        boolean bounded) {}

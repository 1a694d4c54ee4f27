package tauflow.estimand.regimes;

import tauflow.causal.Question;

/**
 * How a comparison is simulated.
 *
 * @param paths from each history; above 1 where always-survivors are found within each
 * @param bounded whether the always-survivors' contrasts get bounds
 * @param dropoutsDiffer whether dropouts have a survival of their own, so that it always matters who drops out
 */
record Form(Question question, int paths, boolean bounded, boolean dropoutsDiffer) {
    boolean stratified() {
        return paths > 1;
    }

    boolean amongExposed() {
        return question.among() == Question.Among.EXPOSED;
    }
}

package tauflow.compare.study;

import java.util.function.UnaryOperator;
import tauflow.causal.Specification;

/**
 * One way to analyse a scenario's cohorts.
 *
 * @param label the setting under test, in words; empty where the scenario has only one analysis
 * @param weighted whether the cohort keeps its survey weights
 */
record AnalysisVariant(String label, UnaryOperator<Specification> settings, boolean weighted) {
    static final AnalysisVariant PLAIN = of("", UnaryOperator.identity());

    static AnalysisVariant of(String label, UnaryOperator<Specification> settings) {
        return new AnalysisVariant(label, settings, true);
    }
}

package tauflow.compare.study;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;

/**
 * One way to analyse a scenario's cohorts.
 *
 * @param label the setting under test, in words; empty where the scenario has only one analysis
 * @param cohort how it reads a replicate
 */
record AnalysisVariant(String label, UnaryOperator<Specification> settings, Function<Replicate, Cohort> cohort) {
    static final AnalysisVariant PLAIN = of("", UnaryOperator.identity());

    static AnalysisVariant of(String label, UnaryOperator<Specification> settings) {
        return new AnalysisVariant(label, settings, Replicate::cohort);
    }

    static AnalysisVariant reading(String label, Function<Replicate, Cohort> cohort) {
        return new AnalysisVariant(label, UnaryOperator.identity(), cohort);
    }
}

package tauflow.bench;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;

/**
 * The CPU time that an analysis needs to fit and simulate, and for nothing else: on one thread, with no Kafka, once the code is
 * compiled. Arguments: the analysis file and its data.
 */
public final class BareArithmetic {
    private BareArithmetic() {}

    public static void main(String[] args) {
        Analysis analysis = AnalysisFile.read(Path.of(args[0]), List.of());
        Cohort cohort = CohortBuilder.build(Tables.read(Path.of(args[1]), args[1], analysis.rules()), analysis.rules())
                .cohort();
        double seconds = 0;
        for (int round = 0; round < 2; round++) {
            long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            new GComputation(cohort, analysis.specificationFor(cohort)).draws(true, new HashMap<>());
            seconds = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9;
        }
        System.out.printf(Locale.ROOT, "%s, compiled arithmetic alone: %.1f CPU s%n", analysis.name(), seconds);
    }
}

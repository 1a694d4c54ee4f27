package tauflow.bench;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;

/**
 * The time that an analysis needs to fit and simulate, and for nothing else: with no Kafka, once the code is compiled, and
 * perfectly shared between the cores. Each core runs a whole copy, as a core is slower while its neighbours are busy. Arguments:
 * the analysis file and its data.
 */
public final class BareArithmetic {
    private BareArithmetic() {}

    public static void main(String[] args) throws InterruptedException {
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            System.err.println(failure);
            Runtime.getRuntime().halt(1);
        });
        Analysis analysis = AnalysisFile.read(Path.of(args[0]), List.of());
        Cohort cohort = CohortBuilder.build(Tables.read(Path.of(args[1]), args[1], analysis.rules()), analysis.rules())
                .cohort();
        int cores = Runtime.getRuntime().availableProcessors();
        double seconds = 0;
        for (int round = 0; round < 2; round++) {
            long start = System.nanoTime();
            List<Thread> copies = Stream.generate(() -> new Thread(() ->
                            new GComputation(cohort, analysis.specificationFor(cohort)).draws(true, new HashMap<>())))
                    .limit(cores)
                    .toList();
            copies.forEach(Thread::start);
            for (Thread copy : copies) {
                copy.join();
            }
            seconds = (System.nanoTime() - start) / 1e9 / cores;
        }
        System.out.printf(Locale.ROOT, "%s, compiled arithmetic alone: %.1f s%n", analysis.name(), seconds);
    }
}

package tauflow.bench;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.model.ModelDraw;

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
        Map<Integer, Map<String, List<ModelDraw>>> fitted = new ConcurrentHashMap<>();
        IntConsumer copy = core -> new GComputation(cohort, analysis.specificationFor(cohort))
                .draws(true, fitted.computeIfAbsent(core, absent -> new HashMap<>()));
        seconds(copy);
        fitted.clear();
        double whole = seconds(copy);
        System.out.printf(
                Locale.ROOT,
                "%s: %.1f s, and %.1f s with the models reused, for compiled arithmetic alone%n",
                analysis.name(),
                whole,
                seconds(copy));
    }

    private static double seconds(IntConsumer copy) throws InterruptedException {
        int cores = Runtime.getRuntime().availableProcessors();
        long start = System.nanoTime();
        List<Thread> copies = IntStream.range(0, cores)
                .mapToObj(core -> new Thread(() -> copy.accept(core)))
                .toList();
        copies.forEach(Thread::start);
        for (Thread running : copies) {
            running.join();
        }
        return (System.nanoTime() - start) / 1e9 / cores;
    }
}

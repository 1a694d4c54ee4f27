package tauflow.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tauflow.bart.BartModel;
import tauflow.bart.SplitPrior;
import tauflow.model.Likelihood;
import tauflow.model.Model;
import tauflow.model.Predictions;
import tauflow.model.Sampler;
import tauflow.random.Key;
import tauflow.summary.Diagnostics;
import tauflow.summary.Estimate;

/**
 * The sampler's speed, held-out error and mixing on Friedman's function. It leaves the data in a folder, so that the
 * peer can be measured on the same. Arguments: the folder, the rows, the data sets, the burn-in, the kept sweeps.
 */
public final class SamplerBenchmark {
    private static final int HELD_OUT = 200;

    private SamplerBenchmark() {}

    public static void main(String[] args) throws IOException {
        int rows = Integer.parseInt(args[1]);
        int sets = Integer.parseInt(args[2]);
        for (boolean binary : new boolean[] {false, true}) {
            String kind = binary ? "probit" : "continuous";
            // Lets the compiler finish, as it has by the time a run's burn-in ends.
            measure(Friedman.of(1000, binary, 0), Friedman.of(HELD_OUT, binary, 0), binary, 10_000, 100);
            double[] mean = new double[3];
            for (int set = 1; set <= sets; set++) {
                Friedman train = Friedman.of(rows, binary, set);
                Friedman test = Friedman.of(HELD_OUT, binary, -set);
                write(
                        Path.of(args[0], kind + "-train-" + set + ".csv"),
                        train.rows().columns(),
                        train.rows().response());
                write(
                        Path.of(args[0], kind + "-test-" + set + ".csv"),
                        test.rows().columns(),
                        test.truth());
                double[] figures = measure(train, test, binary, Integer.parseInt(args[3]), Integer.parseInt(args[4]));
                Arrays.setAll(mean, k -> mean[k] + figures[k] / sets);
            }
            System.out.printf(
                    Locale.ROOT,
                    "tauflow %s %d rows: %.1f sweeps/s, held-out RMSE %.4f, ESS per 1,000 sweeps %.1f%n",
                    kind,
                    rows,
                    mean[0],
                    mean[1],
                    mean[2]);
        }
    }

    private static double[] measure(Friedman train, Friedman test, boolean binary, int burnIn, int kept) {
        Model model =
                new BartModel(train.rows(), binary ? Likelihood.BINARY : Likelihood.NORMAL, 50, SplitPrior.UNIFORM);
        Sampler sampler = model.start(Key.of(1).stream());
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        IntStream.range(0, burnIn).forEach(sweep -> sampler.sweep());
        double seconds = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9;
        double[] origins = new double[train.rows().predictors()];
        double[][] fits = new double[HELD_OUT][kept];
        for (int sweep = 0; sweep < kept; sweep++) {
            sampler.sweep();
            double[] fit =
                    Predictions.of(model.surface(sampler.draw(), Predictions.direct(origins)), test.rows(), origins);
            for (int point = 0; point < HELD_OUT; point++) {
                fits[point][sweep] = fit[point];
            }
        }
        double squaredError = IntStream.range(0, HELD_OUT)
                .mapToDouble(i -> Math.pow(Estimate.of(fits[i]).mean() - test.truth()[i], 2))
                .average()
                .orElseThrow();
        double[] ess = Arrays.stream(fits)
                .mapToDouble(chain -> Diagnostics.of(new double[][] {chain}).essBulk())
                .toArray();
        return new double[] {
            burnIn / seconds, Math.sqrt(squaredError), Estimate.of(ess).median() * 1000 / kept
        };
    }

    private static void write(Path file, double[][] columns, double[] last) throws IOException {
        Files.write(
                file,
                IntStream.range(0, last.length)
                        .mapToObj(row -> Arrays.stream(columns)
                                        .map(column -> column[row] + ",")
                                        .collect(Collectors.joining())
                                + last[row])
                        .toList());
    }
}

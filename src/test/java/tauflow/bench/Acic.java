package tauflow.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.DrawResult;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.compare.Interval;
import tauflow.compare.Parallel;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;

/**
 * The data sets of the 2016 Atlantic Causal Inference Conference competition (Dorie et al. 2019), each as a cohort of two
 * waves with a noise outcome at the first. Arguments: their folder, the threads, and any settings as {@code key=value}.
 */
public record Acic(List<String> covariates, List<String[]> outcomes, List<String[]> truths) {
    /** In sds of the outcome. */
    public record Result(int setting, double error, double length, boolean covered, double worstChain, int draws) {}

    public static void main(String[] args) throws IOException {
        Acic sets = in(Path.of(args[0]));
        List<String> settings = List.of(args).subList(2, args.length);
        int[] numbers =
                sets.truths.stream().mapToInt(row -> Integer.parseInt(row[0])).toArray();
        Result[] results = new Result[numbers.length];
        Parallel.forEach(numbers.length, Integer.parseInt(args[1]), k -> {
            results[k] = sets.estimate(numbers[k], settings);
            System.err.println(results[k]);
        });
        System.out.printf(
                "tauflow %s: RMSE %.4f, %d of %d covered, interval length %.3f, worst chain %.3f off%n",
                settings,
                Math.sqrt(Arrays.stream(results)
                                .mapToDouble(one -> one.error * one.error)
                                .sum()
                        / results.length),
                Arrays.stream(results).filter(Result::covered).count(),
                results.length,
                Arrays.stream(results).mapToDouble(Result::length).sum() / results.length,
                Arrays.stream(results).mapToDouble(Result::worstChain).max().orElseThrow());
    }

    public static Acic in(Path folder) throws IOException {
        return new Acic(
                unpacked(folder.resolve("covariates.csv.gz")),
                cells(unpacked(folder.resolve("outcomes.csv.gz"))),
                cells(Files.readAllLines(folder.resolve("truth.csv"))));
    }

    public Result estimate(int setting, List<String> settings) {
        Analysis analysis = AnalysisFile.parse(
                "columns: {id: id, wave: wave, alive: alive, exposure: z, outcome: y, baseline: ["
                        + covariates.get(0).substring("id,".length()) + "]}",
                settings);
        Cohort cohort = cohort(setting, analysis);
        List<DrawResult> draws = new GComputation(cohort, analysis.specificationFor(cohort)).draws();
        String[] row = of(setting, truths).get(0);
        double truth = Double.parseDouble(row[1]);
        double sd = Double.parseDouble(row[2]);
        Interval tau = Interval.of(draws.stream().mapToDouble(DrawResult::tau).toArray());
        double worst = draws.stream()
                .collect(Collectors.groupingBy(DrawResult::chain, Collectors.averagingDouble(DrawResult::tau)))
                .values()
                .stream()
                .mapToDouble(mean -> Math.abs(mean - truth))
                .max()
                .orElseThrow();
        return new Result(
                setting,
                (tau.mean() - truth) / sd,
                (tau.upper() - tau.lower()) / sd,
                tau.lower() <= truth && truth <= tau.upper(),
                worst / sd,
                draws.size());
    }

    private Cohort cohort(int setting, Analysis analysis) {
        SplittableRandom noise = new SplittableRandom(setting);
        try {
            Path file = Files.createTempFile("acic", ".csv");
            try {
                try (Writer out = Files.newBufferedWriter(file)) {
                    out.write(covariates.get(0) + ",wave,alive,z,y\n");
                    for (String[] row : of(setting, outcomes)) {
                        String person = covariates.get(Integer.parseInt(row[1]));
                        out.write(person + ",0,1,0," + (float) noise.nextGaussian() + "\n");
                        out.write(person + ",1,1," + row[2] + "," + row[3] + "\n");
                    }
                }
                return CohortBuilder.build(Tables.read(file, "acic", analysis.rules()), analysis.rules())
                        .cohort();
            } finally {
                Files.delete(file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static List<String[]> of(int setting, List<String[]> rows) {
        return rows.stream().filter(row -> Integer.parseInt(row[0]) == setting).toList();
    }

    private static List<String[]> cells(List<String> lines) {
        return lines.stream().skip(1).map(line -> line.split(",", -1)).toList();
    }

    private static List<String> unpacked(Path file) throws IOException {
        try (GZIPInputStream in = new GZIPInputStream(Files.newInputStream(file))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
        }
    }
}

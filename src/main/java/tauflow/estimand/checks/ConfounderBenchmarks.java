package tauflow.estimand.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Protocol;
import tauflow.cohort.Wave;
import tauflow.linear.Cholesky;
import tauflow.model.Link;
import tauflow.summary.Samples;

/**
 * For each measured column, the ξ that would have made up for leaving it out: how far the exposure's least-squares
 * coefficient, given the history, falls short once all that column's measurements are dropped (after Cinelli and
 * Hazlett 2020). It is a yardstick for a tipping point, linear and without uncertainty, and changes no estimate.
 */
@Internal
public final class ConfounderBenchmarks {
    /** The history is wave 0 and this many earlier waves, which keeps the regressions of a long study small. */
    private static final int EARLIER_WAVES = 2;

    private static final int FEWEST_SPARE_ROWS = 10;

    private final Cohort cohort;
    private final @Nullable Link link;
    /** By column, its bias at each wave times that wave's weight. */
    private final Map<String, Double> sums = new LinkedHashMap<>();

    private double weight;

    private final int place;

    private ConfounderBenchmarks(Cohort cohort, int place, @Nullable Link link) {
        this.place = place;
        this.cohort = cohort;
        this.link = link;
    }

    /**
     * Largest first; empty where no wave has enough complete rows.
     *
     * @param outcome its place among the cohort's
     * @param waves those whose 0/1 exposure the question sets
     * @param atRiskOnly whether only people not yet exposed count
     * @param link a 0/1 outcome's, which gives ξ its scale; null for a continuous one
     */
    public static List<Outline.Benchmark> of(
            Cohort cohort, int outcome, int[] waves, boolean atRiskOnly, @Nullable Link link) {
        ConfounderBenchmarks benchmarks = new ConfounderBenchmarks(cohort, outcome, link);
        Arrays.stream(waves).forEach(wave -> benchmarks.add(wave, atRiskOnly));
        return benchmarks.sums.entrySet().stream()
                .map(sum -> new Outline.Benchmark(sum.getKey(), sum.getValue() / benchmarks.weight))
                .sorted(Comparator.comparingDouble(benchmark -> -Math.abs(benchmark.xi())))
                .toList();
    }

    private void add(int wave, boolean atRiskOnly) {
        int firstAffected = cohort.protocol().order() == Protocol.Order.SAME_WAVE
                        || cohort.protocol().beforeBaseline()
                ? wave
                : wave + 1;
        Column outcome = cohort.waves().stream()
                .skip(firstAffected)
                .map(later -> later.outcomes().get(place))
                .filter(Column::measured)
                .findFirst()
                .orElse(null);
        if (outcome == null) {
            return;
        }
        Column exposure = cohort.wave(wave).exposure();
        List<Column> columns = history(wave, firstAffected);
        columns.addAll(List.of(exposure, outcome));
        int[] rows = cohort.where(person -> (!atRiskOnly || cohort.atRisk(wave, person))
                && columns.stream().noneMatch(column -> Double.isNaN(column.values()[person])));
        List<Term> terms =
                columns.stream().flatMap(column -> Term.of(column.select(rows))).toList();
        if (rows.length < terms.size() + FEWEST_SPARE_ROWS) {
            return;
        }
        double[][] products = products(terms);
        LinearFit full = LinearFit.of(products, IntStream.range(0, terms.size() - 2));
        if (Double.isNaN(full.coefficient())) {
            return;
        }
        double spread = products[terms.size() - 2][terms.size() - 2];
        double slope = slope(outcome.select(rows), full.residualSquares() / (rows.length - terms.size()));
        if (!(slope > 0)) {
            return;
        }
        weight += spread;
        columns.subList(0, columns.size() - 2).stream()
                .map(Column::name)
                .distinct()
                .filter(name -> !name.equals(exposure.name()))
                .forEach(name -> {
                    LinearFit without = LinearFit.of(
                            products,
                            IntStream.range(0, terms.size() - 2)
                                    .filter(k -> !terms.get(k).column().equals(name)));
                    sums.merge(name, spread * (full.coefficient() - without.coefficient()) / slope, Double::sum);
                });
    }

    private List<Column> history(int wave, int firstAffected) {
        List<Column> history = new ArrayList<>(cohort.baseline());
        for (int earlier = 0; earlier <= wave; earlier++) {
            if (earlier == 0 || earlier >= wave - EARLIER_WAVES) {
                Wave then = cohort.wave(earlier);
                history.addAll(cohort.protocol().beforeBaseline() ? List.of() : then.confounders());
                history.addAll(earlier < wave ? List.of(then.exposure()) : List.of());
                history.addAll(earlier < firstAffected ? then.outcomes() : List.of());
            }
        }
        history.removeIf(column -> !column.measured());
        return history;
    }

    /** How far a risk moves for one unit on the link's scale. The residual variance of a 0/1 outcome is the mean p (1 - p). */
    private double slope(Column outcome, double residualVariance) {
        if (link != Link.PROBIT) {
            return link == null ? 1 : residualVariance;
        }
        double risk = Samples.mean(outcome.values());
        NormalDistribution normal = NormalDistribution.of(0, 1);
        return residualVariance * normal.density(normal.inverseCumulativeProbability(risk)) / (risk * (1 - risk));
    }

    private static double[][] products(List<Term> terms) {
        double[][] products = new double[terms.size()][terms.size()];
        for (int a = 0; a < terms.size(); a++) {
            for (int b = 0; b <= a; b++) {
                products[a][b] = terms.get(a).dot(terms.get(b));
                products[b][a] = products[a][b];
            }
        }
        return products;
    }

    /** A centred predictor: a number, or one level of a category. */
    private record Term(String column, double[] values) {
        static Stream<Term> of(Column column) {
            Stream<double[]> parts = column.categorical()
                    ? IntStream.range(1, column.labels().size())
                            .mapToObj(level -> Arrays.stream(column.values())
                                    .map(value -> value == level ? 1 : 0)
                                    .toArray())
                    : Stream.of(column.values());
            return parts.map(values -> {
                double mean = Samples.mean(values);
                return new Term(
                        column.name(),
                        Arrays.stream(values).map(value -> value - mean).toArray());
            });
        }

        double dot(Term other) {
            double sum = 0;
            for (int row = 0; row < values.length; row++) {
                sum += values[row] * other.values[row];
            }
            return sum;
        }
    }

    /** The regression of the last term on some of the history and the last but one, whose coefficient is NaN if aliased. */
    private record LinearFit(double coefficient, double residualSquares) {
        static LinearFit of(double[][] products, IntStream history) {
            int outcome = products.length - 1;
            int[] kept = IntStream.concat(history, IntStream.of(outcome - 1)).toArray();
            Function<double[], double[]> select =
                    row -> Arrays.stream(kept).mapToDouble(k -> row[k]).toArray();
            Cholesky cholesky = new Cholesky(kept.length);
            cholesky.factor(
                    Arrays.stream(kept).mapToObj(k -> select.apply(products[k])).toArray(double[][]::new));
            double[] coefficients = select.apply(products[outcome]);
            cholesky.solve(coefficients);
            double explained = IntStream.range(0, kept.length)
                    .mapToDouble(k -> coefficients[k] * products[outcome][kept[k]])
                    .sum();
            return new LinearFit(
                    cholesky.dropped(kept.length - 1) ? Double.NaN : coefficients[kept.length - 1],
                    products[outcome][outcome] - explained);
        }
    }
}

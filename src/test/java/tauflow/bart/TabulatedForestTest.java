package tauflow.bart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.bart.FlatForest.Condition;
import tauflow.bart.FlatForest.Term;
import tauflow.model.Surface;

/** Tables against the terms that they stand for. With a step of 1, both are exact. */
class TabulatedForestTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(ints = {2, 7, 12})
    void tablesGiveTheSumOfTheTerms(int width) {
        float[][] columns = columns(width);
        List<Term> terms = terms(columns, 3000);
        TabulatedForest forest = new TabulatedForest(FlatForest.of(terms, 1, 5));
        assertThat(forest.tables()).isPositive();
        assertSums(forest.surface(), terms, columns);
    }

    @Test
    void termsThatTablesWouldNotSpeedStayAsTheyAre() {
        for (int width : new int[] {40, 70}) {
            float[][] columns = columns(width);
            List<Term> terms = terms(columns, 300);
            TabulatedForest forest = new TabulatedForest(FlatForest.of(terms, 1, 5));
            assertThat(forest.tables()).isZero();
            assertSums(forest.surface(), terms, columns);
        }
    }

    @Test
    void valuesAreBinnedOnAnyScale() {
        List<DoubleSupplier> scales = List.of(
                random::nextGaussian,
                () -> Math.exp(8 * random.nextGaussian()),
                () -> 1e6 + random.nextInt(40) / 16.0,
                () -> 1e-42 * random.nextInt(-50, 50),
                () -> random.nextDouble(-3e38, 3e38));
        for (DoubleSupplier scale : scales) {
            float[] column = column(scale);
            float[] cuts = new float[100];
            int count = 0;
            for (double cut : IntStream.range(0, cuts.length)
                    .mapToDouble(i -> column[i])
                    .distinct()
                    .sorted()
                    .toArray()) {
                cuts[count++] = (float) cut;
            }
            column[200] = Float.POSITIVE_INFINITY;
            column[201] = Float.NEGATIVE_INFINITY;
            column[202] = Math.nextUp(column[0]);
            float[] bins = new float[column.length];
            new Axis(0, Arrays.copyOf(cuts, count)).bin(column, bins);
            for (int i = 0; i < bins.length; i++) {
                float value = column[i];
                assertThat(bins[i]).isEqualTo((float)
                        IntStream.range(0, count).filter(k -> value > cuts[k]).count());
            }
        }
    }

    private static void assertSums(Surface surface, List<Term> terms, float[][] columns) {
        float[] expected = new float[Surface.BLOCK];
        for (int i = 0; i < expected.length; i++) {
            int person = i;
            expected[i] = 5
                    + terms.stream()
                            .filter(term -> term.conditions().stream()
                                    .allMatch(own -> columns[own.feature()][person] > own.cut() == own.above()))
                            .mapToInt(Term::step)
                            .sum();
        }
        float[] out = new float[Surface.BLOCK];
        surface.evaluate(columns, out);
        assertThat(out).isEqualTo(expected);
    }

    /** Numbers, flags and scores by turns. */
    private float[][] columns(int width) {
        return IntStream.range(0, width)
                .mapToObj(k -> column(k % 3 == 0 ? random::nextGaussian : () -> random.nextInt(k % 3 == 1 ? 2 : 9)))
                .toArray(float[][]::new);
    }

    private static float[] column(DoubleSupplier values) {
        float[] column = new float[Surface.BLOCK];
        for (int i = 0; i < column.length; i++) {
            column[i] = (float) values.getAsDouble();
        }
        return column;
    }

    /** Cuts are taken from the values, so that ties are tried too. */
    private List<Term> terms(float[][] columns, int count) {
        List<Term> terms = new ArrayList<>();
        while (terms.size() < count) {
            List<Condition> conditions = new ArrayList<>();
            for (int left = random.nextInt(1, 4); left > 0; left--) {
                int feature = random.nextInt(columns.length);
                conditions.add(new Condition(
                        feature, columns[feature][random.nextInt(100)], left == 1 || random.nextBoolean()));
            }
            terms.add(new Term(conditions, random.nextInt(-1000, 1000)));
        }
        return terms;
    }
}

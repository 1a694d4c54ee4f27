package tauflow.synthetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.causal.Series;
import tauflow.cohort.Filter;
import tauflow.regime.Regime;
import tauflow.synthetic.law.CohortLaw;
import tauflow.synthetic.law.DoseLaw;
import tauflow.synthetic.law.EventsLaw;
import tauflow.synthetic.law.GapsLaw;
import tauflow.synthetic.law.PressureLaw;
import tauflow.synthetic.law.TrialLaw;

/** Expected values come from two million lives in an independent implementation, in numpy. */
class RegimeTruthTest {
    private static final int PEOPLE = 200_000;
    private static final Regime ONE = new Regime.Fixed("1");
    private static final Regime ZERO = new Regime.Fixed("0");

    private static List<Series> truth(CohortLaw law) {
        return RegimeTruth.of(law, law.question(), PEOPLE);
    }

    private static double[] last(List<Series> truth, Measure measure) {
        return truth.stream()
                .filter(series -> series.measure() == measure
                        && (series.reference() == null || measure == Measure.ALWAYS_SURVIVORS))
                .mapToDouble(Series::last)
                .toArray();
    }

    /** A share's standard error is at most 0.0012 and a mean's 0.04, so over three of each are allowed. */
    private static void assertLastWave(List<Series> truth, double[] alive, double... means) {
        assertThat(last(truth, Measure.ALIVE)).containsExactly(alive, within(0.004));
        assertThat(last(truth, Measure.MEAN)).containsExactly(means, within(0.13));
    }

    @Test
    void pressure() {
        assertLastWave(
                truth(new PressureLaw()),
                new double[] {0.8557, 0.7604, 0.8102, 0.8156, 0.8331, 0.8107},
                81.79,
                75.08,
                78.17,
                79.85,
                79.94,
                77.83);
    }

    @Test
    void trial() {
        List<Series> truth = truth(new TrialLaw());
        assertLastWave(truth, new double[] {0.7524, 0.5473}, 66.20, 65.55);
        // 2 at each wave, and half of the wave before's.
        assertThat(last(truth, Measure.ALWAYS_SURVIVORS)).containsExactly(new double[] {3}, within(1e-6));
    }

    @Test
    void dose() {
        assertLastWave(truth(new DoseLaw()), new double[] {0.8590, 0.8568, 0.8418}, 88.64, 87.38, 84.40);
    }

    @Test
    void events() {
        assertThat(last(truth(new EventsLaw()), Measure.RISK))
                .containsExactly(new double[] {0.0989, 0.2010, 0.1545}, within(0.003));
    }

    @Test
    void gaps() {
        Regime third = new Regime.Sequence(List.of(ZERO, ZERO, ONE));
        List<Series> truth =
                RegimeTruth.of(new GapsLaw(), Question.of(new TreeMap<>(Map.of("a", third, "b", ZERO))), PEOPLE);
        assertThat(last(truth, Measure.ALIVE)).containsExactly(new double[] {0.8654, 0.8654}, within(0.003));
        assertThat(truth.get(truth.size() - 1).last()).isCloseTo(-2, within(1e-6));
    }

    @Test
    void aRuleThatStaysTreatsMoreThanOneThatDoesNotAndLessThanAlways() {
        List<Filter> high = List.of(new Filter("sbp", List.of(), List.of(), 140.0, null));
        Map<String, Regime> regimes = new TreeMap<>(Map.of(
                "a", new Regime.When(high, ONE, ZERO, false), "b", new Regime.When(high, ONE, ZERO, true), "c", ONE));
        assertThat(last(RegimeTruth.of(new PressureLaw(), Question.of(regimes), 2000), Measure.MEAN))
                .isSorted()
                .doesNotHaveDuplicates();
    }
}

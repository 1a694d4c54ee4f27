package tauflow.estimator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tauflow.causal.DrawResult;
import tauflow.causal.Series;
import tauflow.causal.WaveResult;

/** Every number of every draw keeps its bits, the model checks included. Only a change of method may move a hash. */
class PinnedDrawsTest {
    @ParameterizedTest
    @MethodSource("tauflow.estimator.PinnedCases#all")
    void drawsKeepTheirBits(PinnedCases.Case pinned, @TempDir Path folder) throws NoSuchAlgorithmException {
        GComputation computation = pinned.computation(folder);
        // The scenarios by exposure are newer than the hashes, and come after all the others.
        int older = (int) computation.outline().scenarios().stream()
                .filter(scenario -> scenario.exposure() == null)
                .count();
        List<DrawResult> draws = computation.draws(true, new HashMap<>()).stream()
                .map(draw -> new DrawResult(
                        draw.chain(),
                        draw.draw(),
                        draw.tau(),
                        draw.meanExposed(),
                        draw.meanUnexposed(),
                        draw.waves(),
                        draw.subgroups(),
                        Arrays.copyOf(draw.scenarios(), older),
                        draw.checks(),
                        draw.series()))
                .toList();

        assertThat(hash(draws)).as("%s", pinned).isEqualTo(pinned.hash());
    }

    static String hash(List<DrawResult> draws) throws NoSuchAlgorithmException {
        byte[] digest = MessageDigest.getInstance("SHA-256").digest(text(draws).getBytes(UTF_8));
        return HexFormat.of().formatHex(digest, 0, 6);
    }

    static String text(List<DrawResult> draws) {
        StringBuilder text = new StringBuilder();
        for (DrawResult draw : draws) {
            add(text, "tau", draw.tau(), draw.meanExposed(), draw.meanUnexposed());
            draw.waves().forEach(wave -> add(text, "wave " + wave.wave(), numbers(wave)));
            add(text, "subgroups", draw.subgroups());
            add(text, "scenarios", draw.scenarios());
            draw.checks().forEach((name, values) -> add(text, name, values));
            // The order of the series sets that of the columns in draws.csv, where those beside τ have none.
            draw.series().stream()
                    .sorted(Comparator.comparing(series -> series.regime().equals(Series.TAU)))
                    .forEach(series ->
                            add(text, series.regime() + series.reference() + series.measure(), series.byWave()));
        }
        return text.toString();
    }

    private static double[] numbers(WaveResult wave) {
        return new double[] {
            wave.effect(),
            wave.meanExposed(),
            wave.meanUnexposed(),
            wave.survivalExposed(),
            wave.survivalUnexposed(),
            wave.shareKept(),
            wave.residualSd(),
            wave.unmeasuredConfounding(),
            wave.dropoutShift(),
            wave.survivorDifference(),
            wave.exposureAmongDead()
        };
    }

    /** In hexadecimal, as the decimal form of a double differs between JDKs. */
    private static void add(StringBuilder text, String name, double... values) {
        text.append(name)
                .append(Arrays.stream(values).mapToObj(Double::toHexString).toList())
                .append('\n');
    }
}

package tauflow.report.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ContoursTest {
    private static final double[] XS = {-2, 0, 2};
    private static final double[] YS = {0, 1, 4};

    @Test
    void everyLineOfAPlaneLiesAtItsNamedLevel() {
        List<Series> lines = plane(0).lines("τ");
        assertThat(lines)
                .extracting(Series::name)
                .filteredOn(name -> !name.isEmpty())
                .contains("τ = 0", "τ = 2", "τ = 8");
        double level = Double.NaN;
        for (Series line : lines) {
            level = line.name().isEmpty()
                    ? level
                    : Double.parseDouble(line.name().substring("τ = ".length()));
            for (Datum point : line.data()) {
                assertThat(point.x() + 2 * point.y()).isCloseTo(level, within(1e-9));
            }
        }
    }

    @Test
    void theShadingCoversWhereZeroLiesBetweenTheTwoSurfaces() {
        // x + 2 y between 2 and 4 is a band one unit high.
        assertThat(Contours.between("", plane(-4), plane(-2)).data())
                .isNotEmpty()
                .allSatisfy(strip -> {
                    assertThat(strip.low()).isCloseTo(1 - strip.x() / 2, within(0.01));
                    assertThat(strip.high()).isCloseTo(2 - strip.x() / 2, within(0.01));
                });
    }

    private static Contours plane(double offset) {
        return new Contours(
                XS,
                YS,
                Arrays.stream(YS)
                        .mapToObj(y ->
                                Arrays.stream(XS).map(x -> x + 2 * y + offset).toArray())
                        .toArray(double[][]::new));
    }
}

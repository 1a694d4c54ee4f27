package tauflow.report.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;
import tauflow.report.Reading;

class SvgTest {
    @Test
    void aChartsPointLiesAtItsTicks() {
        Series point = new Series("", Series.Mark.DOTS, Colours.BLUE, List.of(new Datum(2, 30, 10, 40)));
        Reading svg = Reading.of(ChartSvg.draw(
                new Chart("c", "Title", Axis.waves(1, 3), new Axis("y", 5, 45, false), List.of(point)), 370, 180));
        Element dot = svg.all("circle").get(0);
        assertThat(number(dot, "cx")).isEqualTo(number(label(svg, "2"), "x"));
        assertThat(number(dot, "cy")).isCloseTo(middle(label(svg, "30")), within(0.11));
        assertThat(middle(label(svg, "40"))).isLessThan(middle(label(svg, "10")));
        assertThat(interval(svg, Colours.BLUE))
                .containsExactly(
                        new double[] {
                            number(dot, "cx"), middle(label(svg, "10")), number(dot, "cx"), middle(label(svg, "40"))
                        },
                        within(0.11));
    }

    @ParameterizedTest
    @ValueSource(ints = {340, 740})
    void aForestsIntervalLiesAtItsTicks(int width) {
        ForestPlot plot = ForestPlot.of(
                "f", "Title", "x", List.of(new ForestPlot.Row("men", new Datum(0, -2, -3, -1), "figures", false)));
        Reading svg = Reading.of(ForestSvg.draw(plot, width));
        Element dot = svg.all("circle").get(0);
        double y = number(dot, "cy");
        assertThat(number(dot, "cx")).isEqualTo(tick(svg, -2));
        assertThat(interval(svg, Colours.BLUE)).containsExactly(tick(svg, -3), y, tick(svg, -1), y);
        assertThat(tick(svg, 0)).isGreaterThan(tick(svg, -1));
    }

    @ParameterizedTest
    @CsvSource({
        "-0.31, 0.29, -0.2 0.0 0.2",
        "0, 40000, 0 10000 20000 30000 40000",
        "1e-9, 3.2e-9, 1E-9 2E-9 3E-9",
        "99.98, 100.01, 99.98 99.99 100.00 100.01"
    })
    void ticksAreRoundAndExact(double from, double to, String labels) {
        List<Axis.Tick> ticks = new Axis("", from, to, false).ticks(labels.split(" ").length);
        assertThat(ticks).extracting(Axis.Tick::label).containsExactly(labels.split(" ", -1));
        assertThat(ticks).allMatch(tick -> Double.parseDouble(tick.label()) == tick.value());
    }

    @Test
    void wavesAreWholeAndAConstantHasAnAxis() {
        assertThat(Axis.waves(1, 1).ticks(10)).extracting(Axis.Tick::label).containsExactly("1");
        assertThat(Axis.padded("", 0, 0).share(0)).isEqualTo(0.5);
        assertThat(Axis.padded("", 1, 1 + 1e-8).ticks(6))
                .extracting(Axis.Tick::label)
                .contains("1.00");
    }

    @Test
    void wrappingLosesNoLetterAndSplitsNoCharacter() {
        String text = "short " + "😀".repeat(30) + " 記憶力の合計得点 and_one_very_long_column_name";
        List<String> lines = TextLayout.wrap(text, 90);
        assertThat(String.join("", lines).replace(" ", "")).isEqualTo(text.replace(" ", ""));
        assertThat(lines).allMatch(line -> TextLayout.width(line) <= 90 && !Character.isLowSurrogate(line.charAt(0)));
    }

    private static Element label(Reading svg, String text) {
        return svg.all("text").get(svg.texts("text").indexOf(text));
    }

    private static double tick(Reading svg, int value) {
        return number(label(svg, value + (svg.texts("text").contains("0.0") ? ".0" : "")), "x");
    }

    private static double middle(Element text) {
        return number(text, "y") - TextLayout.SIZE / 3.0;
    }

    private static double number(Element element, String attribute) {
        return Double.parseDouble(element.getAttribute(attribute));
    }

    private static double[] interval(Reading svg, String colour) {
        return svg.all("path").stream()
                .filter(path -> path.getAttribute("stroke").equals(colour))
                .flatMap(path ->
                        Arrays.stream(path.getAttribute("d").substring(1).split("[ L]")))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}

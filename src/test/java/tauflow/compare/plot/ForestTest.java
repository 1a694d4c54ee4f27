package tauflow.compare.plot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import tauflow.compare.Interval;

class ForestTest {
    private static final Interval EFFECT = new Interval(-2, -3, -1);

    @Test
    void drawsAnIntervalAgainstZero() {
        TextForest plot = new TextForest(List.of(EFFECT, Interval.NONE));
        assertThat(List.of(plot.bar(EFFECT), plot.bar(Interval.NONE), plot.rule(), plot.labels()))
                .containsExactly(
                        "     -----------o----------          |  ",
                        "                                     |  ",
                        "   --+----------+---------+----------+--",
                        "    -3         -2        -1          0");
    }

    @Test
    @SuppressWarnings("deprecation")
    void usersTextStaysTextInTheImage() throws Exception {
        String title = "<b>mémoire</b> & 100%s";
        String svg = SvgForest.draw(title + "\u0007", "effect", List.of(new SvgForest.Row("TMLE", EFFECT, "-2")));
        Document image = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)));
        assertThat(image.getElementsByTagName("title").item(0).getTextContent()).isEqualTo(title + " ");
        assertThat(image.getElementsByTagName("circle").getLength()).isEqualTo(1);
    }
}

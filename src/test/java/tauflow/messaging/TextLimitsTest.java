package tauflow.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TextLimitsTest {
    @Test
    void aLongMessageKeepsItsCauseItsRemedyAndWholeCharacters() {
        String cut = TextLimits.message("cause " + "😀".repeat(500_000) + " remedy");

        assertThat(cut).startsWith("cause ").endsWith(" remedy").hasSizeLessThan(4001);
        assertThat(new String(cut.getBytes(UTF_8), UTF_8)).isEqualTo(cut);
    }

    @Test
    void aFloodOfWarningsIsCountedOnceAndHidesNoneThatFollow() {
        List<String> few = TextLimits.warnings(
                IntStream.range(0, 15_000).mapToObj(k -> "warning " + k).toList());

        assertThat(few).hasSize(201).startsWith("warning 0").endsWith("warning 14999");
        assertThat(few.get(100)).startsWith("14800 more warnings");
        assertThat(TextLimits.warnings(few)).isEqualTo(few);
    }
}

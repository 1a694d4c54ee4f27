package tauflow.input.sas;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SasCompressionTest {
    @ParameterizedTest
    @CsvSource({
        "RUNS, 8161 62 c078 e0 f0, 6162787878 2020 0000",
        "RUNS, 4000 7a, 7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a7a",
        "ROSS, 1800 616263 3000 0178, 616263 616263 78787878"
    })
    void sasRowsAreExpanded(SasCompression method, String packed, String row) {
        byte[] expected = HexFormat.of().parseHex(row.replace(" ", ""));
        byte[] input = HexFormat.of().parseHex(packed.replace(" ", ""));
        ByteBuffer expanded = ByteBuffer.allocate(expected.length);
        assertThat(method.expand(ByteBuffer.wrap(input), expanded)).isTrue();
        assertThat(expanded.array()).isEqualTo(expected);
        assertThat(method.expand(ByteBuffer.wrap(input), ByteBuffer.allocate(expected.length - 1)))
                .isFalse();
        assertThat(method.expand(ByteBuffer.wrap(input), ByteBuffer.allocate(expected.length + 1)))
                .isFalse();
    }
}

package tauflow.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodePageTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            IBM437 | █░ τ of "Müller" in Plzen ?
            IBM850 | █░ tau of "Müller" in Plzen ?
            GBK    | █. τ of “Müller” in Plzeň 中
            """)
    void aConsoleGetsWhatItsCodePageHasAndTheRestSpelledOut(String page, String shown) {
        ByteArrayOutputStream console = new ByteArrayOutputStream();
        CodePage.printing(console, Charset.forName(page)).print("█░ τ of “Müller” in Plzeň 中");
        assertThat(console.toString(Charset.forName(page))).isEqualTo(shown);
    }
}

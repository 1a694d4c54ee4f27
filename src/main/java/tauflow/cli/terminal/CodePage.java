package tauflow.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.text.Normalizer;
import java.util.Map;
import org.apache.commons.io.output.WriterOutputStream;
import tauflow.api.Internal;

/** Writes text for a Windows console, spelling out what its code page lacks. Files and pipes get UTF-8. */
@Internal
public final class CodePage extends Writer {
    private static final Map<Character, String> SPELLINGS = Map.ofEntries(
            Map.entry('τ', "tau"),
            Map.entry('ξ', "xi"),
            Map.entry('γ', "gamma"),
            Map.entry('Δ', "Delta"),
            Map.entry('ρ', "rho"),
            Map.entry('κ', "kappa"),
            Map.entry('“', "\""),
            Map.entry('”', "\""),
            Map.entry('’', "'"),
            Map.entry('−', "-"),
            Map.entry('–', "-"),
            Map.entry('≤', "<="),
            Map.entry('≥', ">="),
            Map.entry('±', "+/-"),
            Map.entry('×', "x"),
            Map.entry('█', "#"),
            Map.entry('░', "."));

    private final OutputStream console;
    private final CharsetEncoder encoder;

    private CodePage(OutputStream console, Charset charset) {
        this.console = console;
        encoder = charset.newEncoder();
    }

    /** Replaces standard output and standard error. */
    public static void install() {
        System.setOut(standard("stdout", FileDescriptor.out));
        System.setErr(standard("stderr", FileDescriptor.err));
    }

    private static PrintStream standard(String name, FileDescriptor descriptor) {
        // The JVM names a console's code page here. For a file it names none, or the system's.
        String system = System.getProperty("native.encoding");
        String named = System.getProperty(name + ".encoding", System.getProperty("sun." + name + ".encoding", system));
        boolean console = !Attachment.present() && (Terminal.hasConsole() || !named.equals(system));
        // For picocli, which encodes its help itself.
        System.setProperty("sun." + name + ".encoding", UTF_8.name());
        OutputStream out = new FileOutputStream(descriptor);
        return console && Charset.isSupported(named) && !Charset.forName(named).equals(UTF_8)
                ? printing(out, Charset.forName(named))
                : new PrintStream(out, true, UTF_8);
    }

    static PrintStream printing(OutputStream console, Charset charset) {
        try {
            return new PrintStream(
                    WriterOutputStream.builder()
                            .setWriter(new CodePage(console, charset))
                            .setCharset(UTF_8)
                            .setWriteImmediately(true)
                            .get(),
                    true,
                    UTF_8);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    @Override
    public void write(char[] text, int from, int length) throws IOException {
        StringBuilder spelled = new StringBuilder();
        for (int i = from; i < from + length; i++) {
            String letter = String.valueOf(text[i]);
            spelled.append(
                    encoder.canEncode(text[i])
                            ? letter
                            : SPELLINGS.getOrDefault(
                                    text[i],
                                    Normalizer.normalize(letter, Normalizer.Form.NFKD)
                                            .replaceAll("\\p{M}", "")));
        }
        console.write(spelled.toString().getBytes(encoder.charset()));
    }

    @Override
    public void flush() throws IOException {
        console.flush();
    }

    @Override
    public void close() throws IOException {
        console.close();
    }
}

package tauflow.input.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/** Turns a file's bytes into text. With no encoding given, each string is UTF-8 if it can be, else Windows-1252. */
@Internal
public final class Decoder {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    /** How accented Latin and Cyrillic letters start in UTF-8. */
    private static final Set<Integer> COMMON_LEADS = Set.of(0xC3, 0xD0, 0xD1);

    private final @Nullable Charset charset;
    private boolean guessed;

    /** @param declared the encoding that the file claims; the analysis file's setting outranks it */
    public Decoder(Request request, @Nullable Charset declared) {
        String named = request.options().encoding();
        charset = named != null ? Charset.forName(named) : declared;
    }

    public static Optional<Charset> charset(String name) {
        return name.matches("[A-Za-z0-9][A-Za-z0-9_.:+-]*") && Charset.isSupported(name)
                ? Optional.of(Charset.forName(name))
                : Optional.empty();
    }

    /** Text that ends at the first zero byte, if there is one. */
    public String terminated(byte[] bytes, int offset, int length) {
        int end = offset;
        while (end < offset + length && bytes[end] != 0) {
            end++;
        }
        return decode(bytes, offset, end - offset);
    }

    /**
     * Decodes text that was read as Latin-1.
     *
     * @param raw undecoded bytes, one to a char
     */
    public String decode(String raw) {
        byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
        return decode(bytes, 0, bytes.length);
    }

    public String decode(byte[] bytes, int offset, int length) {
        String text = new String(bytes, offset, length, charset == null ? UTF_8 : charset);
        if (text.indexOf('\uFFFD') < 0) {
            return text;
        }
        int end = offset + length;
        while (end > offset && bytes[end - 1] == ' ') {
            end--;
        }
        ByteBuffer rest = ByteBuffer.wrap(bytes, offset, end - offset);
        CharBuffer whole = CharBuffer.allocate(2 * length);
        boolean sound = !(charset == null ? UTF_8 : charset)
                .newDecoder()
                .decode(rest, whole, false)
                .isError();
        String start = whole.flip().toString();
        if (sound && (!rest.hasRemaining() || cutInMidCharacter(start, rest))) {
            return start;
        }
        // Replacement characters would make different values look alike.
        guessed = true;
        return new String(bytes, offset, length, WESTERN);
    }

    /** A field of fixed width may end in part of a character. But in Windows-1252 the last letter of Umeå looks so too. */
    private boolean cutInMidCharacter(String start, ByteBuffer rest) {
        return start.chars().anyMatch(c -> c > 0x7F)
                || (charset != null && (rest.remaining() > 1 || COMMON_LEADS.contains(rest.get() & 0xFF)));
    }

    /** Forgets any guess so far, as one about text that is not kept needs no warning. */
    public void forget() {
        guessed = false;
    }

    public void report(TableBuilder table) {
        if (guessed) {
            table.warn("Some of the file's text is not " + (charset == null ? UTF_8 : charset).name()
                    + ", and was read as Windows-1252. If names or labels look wrong, set file.encoding.");
        }
    }
}

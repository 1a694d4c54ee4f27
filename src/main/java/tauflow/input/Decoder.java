package tauflow.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Turns a file's bytes into text. With no encoding given, each string is UTF-8 if it can be, else Windows-1252. */
final class Decoder {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    private final @Nullable Charset charset;
    private boolean guessed;

    /** @param declared the encoding that the file claims; the analysis file's setting outranks it */
    Decoder(Request request, @Nullable Charset declared) {
        String named = request.options().encoding();
        charset = named != null ? Charset.forName(named) : declared;
    }

    /** Text that ends at the first zero byte, if there is one. */
    String terminated(byte[] bytes, int offset, int length) {
        int end = offset;
        while (end < offset + length && bytes[end] != 0) {
            end++;
        }
        return decode(bytes, offset, end - offset);
    }

    /** @param raw undecoded bytes, one to a char */
    String decode(String raw) {
        byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
        return decode(bytes, 0, bytes.length);
    }

    String decode(byte[] bytes, int offset, int length) {
        String text = new String(bytes, offset, length, charset == null ? UTF_8 : charset);
        if (text.indexOf('\uFFFD') < 0) {
            return text;
        }
        // A fixed-width field may end in the middle of a character.
        if (charset != null
                && length > 3
                && text.indexOf('\uFFFD') == text.length() - 1
                && text.chars().filter(c -> c > 0x7F).count() > 1) {
            return text.substring(0, text.length() - 1);
        }
        try {
            return (charset == null ? UTF_8 : charset)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes, offset, length))
                    .toString();
        } catch (CharacterCodingException e) {
            // Replacement characters would make different values look alike.
            guessed = true;
            return new String(bytes, offset, length, WESTERN);
        }
    }

    /** Forgets any guess so far, as one about text that is not kept needs no warning. */
    void forget() {
        guessed = false;
    }

    void report(TableBuilder table) {
        if (guessed) {
            table.warn("Some of the file's text is not " + (charset == null ? UTF_8 : charset).name()
                    + ", and was read as Windows-1252. If names or labels look wrong, set file.encoding.");
        }
    }
}

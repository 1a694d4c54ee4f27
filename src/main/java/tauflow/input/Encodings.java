package tauflow.input;

import java.nio.charset.Charset;
import java.util.Optional;
import tauflow.input.table.Decoder;

/** The text encodings that files may be in. */
public final class Encodings {
    private Encodings() {}

    public static Optional<Charset> named(String name) {
        return Decoder.charset(name);
    }
}

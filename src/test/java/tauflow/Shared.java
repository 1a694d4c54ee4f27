package tauflow;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Outside data and reference answers, kept beside the checkout. A test that needs them skips where they are absent. */
public final class Shared {
    private Shared() {}

    public static Path file(String relative) {
        Path path = Path.of("..", "shared", relative).toAbsolutePath().normalize();
        assumeTrue(Files.exists(path), () -> "skipped: ../shared/" + relative + " is absent");
        return path;
    }
}

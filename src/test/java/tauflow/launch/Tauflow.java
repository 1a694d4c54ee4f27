package tauflow.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tauflow.service.Await;

/** A tauflow process, started by the launcher of the built archive, unpacked away from the checkout. */
final class Tauflow implements AutoCloseable {
    private static Path home;

    private final Process process;
    private final Path out;
    private final Path err;

    Tauflow(Path folder, Map<String, String> environment, List<String> arguments) {
        this(folder, environment, home -> List.of(home.resolve("bin/tauflow").toString()), arguments);
    }

    /** @param launcher the start of the command line, from the archive's folder */
    Tauflow(
            Path folder,
            Map<String, String> environment,
            Function<Path, List<String>> launcher,
            List<String> arguments) {
        try {
            out = Files.createTempFile(folder, "out", ".txt");
            err = Files.createTempFile(folder, "err", ".txt");
            ProcessBuilder builder = new ProcessBuilder(
                            Stream.concat(launcher.apply(home()).stream(), arguments.stream())
                                    .toList())
                    .directory(folder.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile());
            builder.environment().keySet().removeIf(name -> name.startsWith("TAUFLOW_"));
            builder.environment()
                    .putAll(Map.of(
                            "XDG_CACHE_HOME",
                            home().resolve("cache").toString(),
                            "TMPDIR",
                            Files.createDirectories(folder.resolve("tmp")).toString(),
                            "JAVA_HOME",
                            System.getProperty("java.home")));
            builder.environment().putAll(environment);
            process = builder.start();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static Tauflow start(Path folder, String... arguments) {
        return new Tauflow(folder, Map.of(), List.of(arguments));
    }

    /** Unpacks the archive, once, and lets its first start prepare for the rest. */
    static synchronized Path home() throws IOException {
        if (home == null) {
            Path folder = Files.createTempDirectory(Path.of("target"), "unpacked with space")
                    .toAbsolutePath();
            try (Stream<Path> built = Files.list(Path.of("target"))) {
                Path archive = built.filter(file -> file.toString().endsWith(".tar.gz"))
                        .findFirst()
                        .orElseThrow();
                assertThat(new ProcessBuilder(
                                        "tar",
                                        "-xzf",
                                        archive.toString(),
                                        "--strip-components=1",
                                        "-C",
                                        folder.toString())
                                .start()
                                .onExit()
                                .join()
                                .exitValue())
                        .isZero();
            }
            home = folder;
            assertThat(start(folder, "--version").succeeded()).startsWith("tauflow 0.");
        }
        return home;
    }

    static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    int exitCode() {
        Await.until(() -> !process.isAlive());
        return process.exitValue();
    }

    /** Standard output, once it has exited with 0. */
    String succeeded() {
        assertThat(exitCode()).as(this::errors).isZero();
        return output();
    }

    String output() {
        return read(out);
    }

    String errors() {
        return read(err);
    }

    /** Waits for a pattern on standard error, and returns its first group. */
    String awaitLog(String pattern) {
        Await.until(() -> Pattern.compile(pattern).matcher(errors()).find() || !process.isAlive());
        return Pattern.compile(pattern)
                .matcher(errors())
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError(errors()))
                .group(1);
    }

    /** SIGTERM, which the JVM treats as it does Ctrl-C. */
    void stop() {
        process.destroy();
    }

    /** kill -9. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

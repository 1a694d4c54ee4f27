package tauflow.service.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tauflow.platform.Folders;

/** A PostgreSQL server of a test's own, on loopback. A test skips where none is installed. */
final class Postgres implements AutoCloseable {
    static final String USER = "postgres";

    final int port;
    private final Path bin = installed();
    private final Path folder;

    /** PostgreSQL refuses to run as root. */
    private final List<String> asUser =
            System.getProperty("user.name").equals("root") ? List.of("runuser", "-u", "nobody", "--") : List.of();

    Postgres() throws IOException {
        folder = Files.createTempDirectory("postgres");
        if (!asUser.isEmpty()) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        }
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = probe.getLocalPort();
        }
        run("initdb", "-D", "data", "-U", USER, "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
        run(
                "pg_ctl",
                "-D",
                "data",
                "-l",
                "log",
                "-w",
                "-o",
                "-c wal_level=logical -c fsync=off -c listen_addresses=127.0.0.1 -c unix_socket_directories= -p "
                        + port,
                "start");
    }

    private static Path installed() throws IOException {
        Path debian = Path.of("/usr/lib/postgresql");
        try (Stream<Path> versions = Files.isDirectory(debian) ? Files.list(debian) : Stream.empty()) {
            Optional<Path> found = Stream.concat(
                            versions.map(version -> version.resolve("bin")),
                            Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                                    .map(Path::of))
                    .filter(place -> Files.isExecutable(place.resolve("initdb")))
                    .findFirst();
            assumeTrue(found.isPresent(), "skipped: PostgreSQL is not installed");
            return found.get();
        }
    }

    private void run(String program, String... arguments) throws IOException {
        Process process = new ProcessBuilder(
                        Stream.of(asUser, List.of(bin.resolve(program).toString()), List.of(arguments))
                                .flatMap(List::stream)
                                .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.onExit().join().exitValue()).as(output).isZero();
    }

    java.sql.Connection connect() throws SQLException {
        return DriverManager.getConnection("jdbc:postgresql://127.0.0.1:" + port + "/postgres", USER, "");
    }

    @Override
    public void close() throws IOException {
        run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");
        Folders.remove(folder);
    }
}

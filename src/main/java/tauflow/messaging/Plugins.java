package tauflow.messaging;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** Jars that Kafka's clients load classes from, such as a cloud's login module. */
@Internal
public final class Plugins {
    /** The client property that lists them: jars or folders of jars, with commas between. */
    public static final String PATH = "plugin.path";

    private final ClassLoader loader;

    Plugins(Connection connection) {
        URL[] jars = Stream.of(connection.client().getOrDefault(PATH, "").split(","))
                .filter(entry -> !entry.isBlank())
                .flatMap(entry -> jars(Path.of(entry.strip())).stream())
                .toArray(URL[]::new);
        ClassLoader own = Plugins.class.getClassLoader();
        loader = jars.length == 0 ? own : new URLClassLoader(jars, own);
    }

    private static List<URL> jars(Path path) {
        List<URL> jars = new ArrayList<>();
        String refusal = "--kafka-plugins names " + Text.safe(path.toString())
                + ", which is not a readable jar or a folder of jars";
        try (Stream<Path> files = Files.isDirectory(path) ? Files.list(path) : Stream.of(path)) {
            for (Path file : files.sorted().toList()) {
                if (file.toString().endsWith(".jar") && Files.isReadable(file)) {
                    jars.add(file.toUri().toURL());
                }
            }
        } catch (IOException failure) {
            throw new UsageException(refusal, failure);
        }
        if (jars.isEmpty()) {
            throw new UsageException(refusal);
        }
        return jars;
    }

    /** Kafka and JAAS find classes through the context class loader, which a client's own threads then inherit. */
    <T> T create(Supplier<T> client) {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(loader);
        try {
            return client.get();
        } finally {
            thread.setContextClassLoader(before);
        }
    }
}

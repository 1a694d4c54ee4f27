package tauflow.cli.start;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import tauflow.platform.Folders;
import tauflow.platform.Platform;

/**
 * The JVM's store of loaded classes, which halves a start. It belongs to one JVM and one build, and a short run of the
 * demo makes it.
 */
final class StartCache {
    private static final Duration OTHERS_KEPT = Duration.ofDays(90);
    private static final String DRAFT = "draft.";
    private static final String SUFFIX = ".jsa";
    /** From this JDK on, the store also holds the classes linked, and how their methods were used. */
    private static final boolean AHEAD_OF_TIME = Runtime.version().feature() >= 25;

    private static final List<String> TRAINING = List.of(
            "demo",
            "--set=sampling={burn_in: 0, draws: 16, thin: 1, pseudo_people: 512}",
            "--set=sensitivity=paper",
            "--out");

    private final Path jar;
    private final Path folder;
    /** The same for every build of this jar on this JVM. */
    private final String family;

    StartCache(Path jar) {
        this.jar = jar;
        boolean checkout = Files.exists(jar.resolveSibling("../pom.xml"));
        folder = checkout ? jar.resolveSibling("cache") : Platform.cacheFolder();
        family = name(jar.toString(), System.getProperty("java.home")).concat("-");
    }

    /** Those that use it, once it has been made if need be; none where it cannot be. */
    List<String> flags() throws InterruptedException {
        try {
            // Whole seconds, as a container's layers keep no more.
            long built = Files.getLastModifiedTime(jar).toMillis() / 1000;
            String build =
                    name(Long.toString(built), Long.toString(Files.size(jar)), System.getProperty("java.vm.version"));
            Path file = folder.resolve(family.concat(build).concat(SUFFIX));
            if (!Files.exists(file)
                    && System.getenv().getOrDefault("TAUFLOW_NO_ARCHIVE", "").isEmpty()) {
                make(file);
            }
            return Files.size(file) == 0
                    ? List.of()
                    : List.of((AHEAD_OF_TIME ? "-XX:AOTCache=" : "-XX:SharedArchiveFile=").concat(file.toString()));
        } catch (IOException absentOrReadOnly) {
            return List.of();
        }
    }

    private static String name(String... parts) {
        return Integer.toHexString(String.join("\n", parts).hashCode());
    }

    private void make(Path file) throws IOException, InterruptedException {
        Path draft = Files.createTempDirectory(Files.createDirectories(folder), DRAFT);
        try {
            System.err.println("tauflow: preparing for quick starts (once)");
            Path made = draft.resolve("classes");
            train(made, draft.resolve("out"));
            removeOutdated(file);
            // An empty file marks a JVM that cannot make one, so that it is not tried at every start.
            Files.move(Files.exists(made) ? made : Files.createFile(made), file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Folders.remove(draft);
        }
    }

    private void train(Path made, Path out) throws IOException, InterruptedException {
        List<String> flags = JvmFlags.suiting("demo", List.of());
        flags.addAll(
                AHEAD_OF_TIME
                        ? List.of("-Dtauflow.plainKernels=true", "-XX:AOTCacheOutput=" + made)
                        : List.of("-XX:TieredStopAtLevel=1", "-XX:ArchiveClassesAtExit=" + made));
        ProcessBuilder training = JvmFlags.process(flags, jar, TRAINING)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        training.command().add(out.toString());
        training.environment().keySet().removeIf(name -> name.startsWith("TAUFLOW_"));
        training.start().waitFor();
    }

    private void removeOutdated(Path current) throws IOException {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, "{*" + SUFFIX + "," + DRAFT + "*}")) {
            for (Path entry : entries) {
                String name = entry.getFileName().toString();
                Instant expiry = Instant.now().minus(name.startsWith(DRAFT) ? Duration.ofDays(1) : OTHERS_KEPT);
                try {
                    if (!entry.equals(current)
                            && (name.startsWith(family)
                                    || Files.getLastModifiedTime(entry)
                                            .toInstant()
                                            .isBefore(expiry))) {
                        Folders.remove(entry);
                    }
                } catch (IOException inUse) {
                    // On Windows a running JVM holds its own. The next build tries again.
                }
            }
        }
    }
}

package tauflow.cli.start;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import tauflow.cli.Main;

/**
 * Brings a command to a JVM with the right flags, which no manifest can give. The shell's launcher asks for them and
 * starts that JVM itself. Plain {@code java -jar} starts it from here, and stays as its parent.
 *
 * <p>This package runs before every command, in a JVM that has nothing else to do. It avoids lambdas, streams and
 * joining text with +, whose first use there would double its time.
 */
final class Starter {
    /** {@code flags} to print the flags, and {@code ready} in a JVM that has them. */
    static final String STAGE = "tauflow.start";

    private static final String PARENT = "tauflow.parent";
    private static final int INTERRUPTED = 130;

    private Starter() {}

    static void start(String[] args) {
        String stage = System.getProperty(STAGE, "");
        if (stage.equals("ready")) {
            Main.main(System.getProperty(PARENT) == null ? args : asChild(args));
            return;
        }
        try {
            Path jar = Path.of(Starter.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            if (!Files.isDirectory(jar.resolveSibling("lib"))) {
                throw new IOException(jar + " needs the folder lib beside it, as in the archive that it came in");
            }
            String command = args.length == 0 ? "" : args[0];
            if (stage.equals("flags")) {
                System.out.println(String.join("\n", flags(jar, command, List.of())));
            } else {
                System.exit(asParent(jar, command, args));
            }
        } catch (IOException | URISyntaxException | InterruptedException failure) {
            System.err.println("tauflow: cannot start: " + failure.getMessage());
            System.exit(1);
        }
    }

    /** The user's come last, and so win. */
    private static List<String> flags(Path jar, String command, List<String> given) throws InterruptedException {
        List<String> users = JvmFlags.fromEnvironment();
        users.addAll(given);
        List<String> flags = JvmFlags.suiting(command, users);
        flags.addAll(new StartCache(jar).flags());
        flags.addAll(users);
        return flags;
    }

    private static int asParent(Path jar, String command, String[] args) throws IOException, InterruptedException {
        List<String> given = ManagementFactory.getRuntimeMXBean().getInputArguments();
        for (String flag : given) {
            if (flag.startsWith("-agent") || flag.startsWith("-javaagent")) {
                // A debugger or profiler is attached to this very JVM.
                Main.main(args);
            }
        }
        List<String> line = new ArrayList<>(flags(jar, command, given));
        line.add(String.join(
                "=", "-D".concat(PARENT), Long.toString(ProcessHandle.current().pid())));
        List<String> encoded = new ArrayList<>();
        for (String arg : AsciiLocale.inForce() ? AsciiLocale.arguments(args) : args) {
            // Windows passes one line of text, in which quotes would be lost and stars expanded.
            encoded.add(URLEncoder.encode(arg, UTF_8).replace("*", "%2A"));
        }
        Process child = JvmFlags.process(line, jar, encoded).inheritIO().start();
        Runtime.getRuntime().addShutdownHook(new ShutdownHook(child));
        return child.waitFor();
    }

    /** Returns the arguments as they were given. */
    private static String[] asChild(String[] args) {
        long parent = Long.getLong(PARENT);
        Thread watcher = new Thread(
                () -> {
                    ProcessHandle.of(parent).ifPresent(alive -> alive.onExit().join());
                    System.exit(INTERRUPTED);
                },
                "tauflow-parent");
        watcher.setDaemon(true);
        watcher.start();
        return List.of(args).stream().map(arg -> URLDecoder.decode(arg, UTF_8)).toArray(String[]::new);
    }

    /** Passes a signal on, and holds the prompt back until the child has removed its data. */
    private static final class ShutdownHook extends Thread {
        private final Process child;

        ShutdownHook(Process child) {
            this.child = child;
        }

        @Override
        public void run() {
            // On Windows this would kill it, and Ctrl-C has reached it anyway.
            if (child.supportsNormalTermination()) {
                child.destroy();
            }
            try {
                child.waitFor();
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}

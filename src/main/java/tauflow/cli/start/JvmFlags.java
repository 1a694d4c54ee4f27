package tauflow.cli.start;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import tauflow.platform.Platform;

/** The flags of the JVM that does the work. */
final class JvmFlags {
    private static final List<String> WITH_KAFKA = List.of("run", "demo", "compare", "serve", "session");

    private JvmFlags() {}

    /** Those in TAUFLOW_JAVA_OPTS. */
    static List<String> fromEnvironment() {
        List<String> flags = new ArrayList<>();
        StringTokenizer words = new StringTokenizer(System.getenv().getOrDefault("TAUFLOW_JAVA_OPTS", ""));
        while (words.hasMoreTokens()) {
            flags.add(words.nextToken());
        }
        return flags;
    }

    /** @param users the flags that will follow these */
    static List<String> suiting(String command, List<String> users) {
        List<String> flags = new ArrayList<>(List.of(
                "-D" + Starter.STAGE + "=ready",
                // A small young generation keeps the footprint low; the rest grows only as the cohort needs.
                "-Xms192m",
                "-Xmn96m",
                "-XX:MaxRAMPercentage=70",
                "-XX:-UsePerfData",
                "-Xlog:disable",
                "-XX:+DisplayVMOutputToStderr",
                // Each kernel is compiled once, and not again inside every caller.
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=dontinline,tauflow.kernel.Vector*::*",
                "-Dfile.encoding=UTF-8",
                // Some JDKs otherwise find a console where there is none.
                "-Djdk.console=java.base",
                // From JDK 24 on, the libraries' use of Unsafe would print a warning.
                "-Dsun.misc.unsafe.memory.access=allow"));
        if (!choosesCollector(users)) {
            flags.add("-XX:+UseSerialGC");
        }
        if (!Platform.windows()) {
            flags.addAll(List.of(
                    "-Dstdout.encoding=UTF-8",
                    "-Dstderr.encoding=UTF-8",
                    "-Dsun.stdout.encoding=UTF-8",
                    "-Dsun.stderr.encoding=UTF-8"));
        }
        String temporary = System.getenv().getOrDefault("TMPDIR", "");
        if (!temporary.isEmpty()) {
            flags.add("-Djava.io.tmpdir=".concat(temporary));
        }
        if (WITH_KAFKA.contains(command)) {
            // Compiling all of Kafka's code would take a third of a run. So the quick compiler waits twice as long as
            // usual, the optimising one eight times, and the numerical code goes first.
            flags.addAll(List.of(
                    "-XX:CompileThresholdScaling=2",
                    "-XX:Tier4InvocationThreshold=20000",
                    "-XX:Tier4MinInvocationThreshold=2400",
                    "-XX:Tier4CompileThreshold=60000",
                    "-XX:Tier4BackEdgeThreshold=160000"));
            // What survives one collection is mostly kept for the run, and copying it again stops every thread.
            flags.add("-XX:MaxTenuringThreshold=1");
            // The work is in the kernels, so inlining more around them only doubles the compiler's own time.
            flags.addAll(List.of("-XX:FreqInlineSize=50", "-XX:InlineSmallCode=600", "-XX:MaxRecursiveInlineLevel=0"));
            flags.add("-XX:CompileCommand=inline,tauflow.kernel.Terms::addIf");
            // A thread does better to wait for a kernel's compiler than to run the slow form beside it.
            flags.add("-XX:CompileCommand=BackgroundCompilation,tauflow.kernel.*::*,false");
            flags.add("-Dtauflow.warmUp=true");
            compileSooner(flags, "0.03", "kernel");
            compileSooner(flags, "0.125", "bart", "linear", "compare");
            compileSooner(flags, "0.25", "causal", "law", "regime", "simulator", "estimand", "estimator");
        }
        return flags;
    }

    /** The jar, on the same Java as this. */
    static ProcessBuilder process(List<String> flags, Path jar, List<String> args) {
        List<String> line = new ArrayList<>();
        line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        line.addAll(flags);
        line.addAll(List.of("-jar", jar.toString()));
        line.addAll(args);
        ProcessBuilder process = new ProcessBuilder(line);
        if (AsciiLocale.inForce()) {
            process.environment().put("LC_ALL", "C.UTF-8");
        }
        return process;
    }

    private static boolean choosesCollector(List<String> users) {
        String all = String.join(
                " ",
                String.join(" ", users),
                System.getenv().getOrDefault("JAVA_TOOL_OPTIONS", ""),
                System.getenv().getOrDefault("JDK_JAVA_OPTIONS", ""),
                System.getenv().getOrDefault("_JAVA_OPTIONS", ""));
        for (String collector : List.of("G1", "Parallel", "Z", "Shenandoah")) {
            if (all.contains("-XX:+Use".concat(collector).concat("GC"))) {
                return true;
            }
        }
        return false;
    }

    private static void compileSooner(List<String> flags, String scaling, String... packages) {
        for (String name : packages) {
            flags.add(String.join("", "-XX:CompileCommand=CompileThresholdScaling,tauflow.", name, ".*::*,", scaling));
        }
    }
}

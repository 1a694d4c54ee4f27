package tauflow.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static tauflow.service.Inputs.ENDLESS;
import static tauflow.service.Inputs.QUICK;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.results.Json;
import tauflow.service.Await;
import tauflow.service.Inputs;

/** Starting without the shell's launcher or GNU's tools, and the paths that are taken on Windows. */
class PortabilityIT {
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    /** Both tauflow and Kafka then act as they would there. The JDK, which looks for a capital, does not. */
    private static final Map<String, String> AS_WINDOWS = Map.of("TAUFLOW_JAVA_OPTS", "-Dos.name=windows");

    @TempDir
    Path folder;

    private Inputs inputs;

    @BeforeEach
    void write() {
        inputs = Inputs.in(folder);
    }

    @Test
    void theJarAloneHasVectorsAndItsArgumentsIntactAndLeavesNothingBehind() {
        String out = "a \"b\" * 100% + c";
        Tauflow run = jar(AS_WINDOWS, "run", "widowhood.yaml", "--set", QUICK, "--json", "--out", out);
        JsonNode summary = Json.parse(run.succeeded());
        assertThat(summary.at("/provenance/vector_kernels").asBoolean()).isTrue();
        assertThat(folder.resolve(out).resolve("draws.csv")).hasBinaryContent(inputs.expectedDraws(QUICK));
        assertThat(run.errors().lines()).allMatch(line -> line.matches("(Results are in|burn-in|draw) .*"));
        assertThat(folder.resolve("tmp")).isEmptyDirectory();
        assertThat(jar(Map.of(), "check", "widowhood.yaml", "--data", "nothing.csv")
                        .exitCode())
                .isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"$1/bin/tauflow\"", "\"$0\" -jar \"$1/tauflow.jar\""})
    void aPathThatIsNotAsciiOpensInTheCLocale(String program) {
        // The shell makes the name, as this JVM may itself be in the C locale.
        String script = "name=$(printf 'Ume\\303\\245.csv'); cp widowhood.csv \"$name\"; " + program
                + " check widowhood.yaml --json --data \"$name\"; code=$?; rm \"$name\"; exit $code";
        Tauflow check = new Tauflow(
                folder, Map.of("LC_ALL", "C"), home -> List.of("sh", "-c", script, JAVA, home.toString()), List.of());

        assertThat(Json.parse(check.succeeded()).at("/cohort/people").asInt()).isEqualTo(400);
    }

    @Test
    void theWorkingJvmHasTheLaunchersFlagsAndThenTheUsers() {
        List<String> users = List.of(JAVA, "-XX:+UseParallelGC", "-Xms100m", "-XX:+PrintCommandLineFlags", "-jar");
        Tauflow version = new Tauflow(
                folder,
                Map.of(),
                home -> Stream.concat(users.stream(), Stream.of(home + "/tauflow.jar"))
                        .toList(),
                List.of("--version"));
        assertThat(version.succeeded() + version.errors())
                .containsPattern("InitialHeapSize=104857600 .*MaxRAMPercentage=70.*SharedArchiveFile.*UseParallelGC");
    }

    @Test
    void whenTheJarsProcessIsKilledItsChildRemovesTheDataAndEnds() {
        try (Tauflow run = jar(Map.of(), "run", "widowhood.yaml", "--set", ENDLESS)) {
            run.awaitLog("(draw) \\d");
            assertThat(folder.resolve("tmp")).isNotEmptyDirectory();
        }
        Await.until(() -> folder.resolve("tmp").toFile().list().length == 0);
    }

    @Test
    void aJarWithoutItsLibrariesSaysSoAndItsMainClassLoadsOnJava8() throws IOException {
        Path lone = Files.copy(Tauflow.home().resolve("tauflow.jar"), folder.resolve("tauflow.jar"));
        Tauflow start = new Tauflow(folder, Map.of(), home -> List.of(JAVA, "-jar", lone.toString()), List.of("demo"));
        assertThat(start.exitCode()).isEqualTo(1);
        assertThat(start.errors()).contains("needs the folder lib beside it").doesNotContain("Exception");
        try (JarFile jar = new JarFile(lone.toFile())) {
            String main = jar.getManifest().getMainAttributes().getValue("Main-Class");
            byte[] start8 = jar.getInputStream(jar.getEntry(main.replace('.', '/') + ".class"))
                    .readNBytes(8);
            assertThat(start8[7]).as("the class file's version").isEqualTo((byte) 52);
        }
    }

    @Test
    void theLauncherNeedsNeitherBashNorGnuTools() throws IOException {
        Path busybox = Path.of("/bin/busybox");
        assumeTrue(Files.isExecutable(busybox), "skipped: BusyBox is absent");
        Path tools = Files.createDirectory(folder.resolve("tools"));
        for (String tool : List.of("sh", "dirname", "readlink")) {
            Files.createSymbolicLink(tools.resolve(tool), busybox);
        }
        Files.createSymbolicLink(
                tools.resolve("tauflow"),
                tools.toRealPath().relativize(Tauflow.home().toRealPath().resolve("bin/tauflow")));
        List<String> shell = List.of(tools.resolve("sh").toString(), "tools/tauflow");
        List<String> check = List.of("check", "widowhood.yaml", "--set", QUICK);

        assertThat(new Tauflow(folder, Map.of("PATH", tools.toString()), home -> shell, check).succeeded())
                .contains("ready to run");
        Tauflow noJava = new Tauflow(folder, Map.of("PATH", tools.toString(), "JAVA_HOME", ""), home -> shell, check);
        assertThat(noJava.exitCode()).isEqualTo(1);
        assertThat(noJava.errors()).startsWith("tauflow: Java is missing");
        assertThat(Tauflow.home().resolve("bin/tauflow.cmd")).content().matches("(.*\r\n)+");
    }

    @Test
    void onWindowsDeletedDataLeaveTheDiskAtTheStopAndTheRestOpensAgain() throws IOException {
        String state = "Jane Doe";
        try (Tauflow serve = jar(AS_WINDOWS, "serve", "--state", state, "--port", "0")) {
            String url = serve.awaitLog("at (http://\\S+)");
            for (String name : List.of("name=doomed", "name=widowhood")) {
                Tauflow.start(folder, "submit", "widowhood.yaml", "--url", url, "--set", QUICK, "--set", name, "--wait")
                        .succeeded();
            }
            Tauflow.start(folder, "delete", "doomed", "--url", url).succeeded();
            assertThat(storedTables(state)).isEqualTo(2);
            serve.stop();
            assertThat(serve.exitCode()).isNotZero();
        }
        assertThat(storedTables(state)).isEqualTo(1);

        String more = "sensitivity=paper";
        JsonNode summary = Json.parse(jar(
                        AS_WINDOWS,
                        "run",
                        "widowhood.yaml",
                        "--state",
                        state,
                        "--set",
                        QUICK,
                        "--set",
                        more,
                        "--json",
                        "--out",
                        "out")
                .succeeded());
        assertThat(summary.get("version").asInt()).isEqualTo(2);
        assertThat(summary.at("/models/fitted").asInt()).isZero();
        assertThat(folder.resolve("out/draws.csv")).hasBinaryContent(inputs.expectedDraws(QUICK, more));
    }

    /** How many uploads the broker's files hold, by the mark that each starts with. */
    private long storedTables(String state) throws IOException {
        long found = 0;
        try (Stream<Path> files = Files.list(folder.resolve(state).resolve("kafka/tauflow.sources-0"))) {
            for (Path file : files.toList()) {
                found += Files.readString(file, ISO_8859_1).split("TFT\u0001", -1).length - 1;
            }
        }
        return found;
    }

    private Tauflow jar(Map<String, String> environment, String... arguments) {
        return new Tauflow(
                folder, environment, home -> List.of(JAVA, "-jar", home + "/tauflow.jar"), List.of(arguments));
    }
}

package tauflow.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.micronaut.web.router.Router;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.messaging.Cluster;
import tauflow.messaging.Connection;
import tauflow.service.HttpSettings;
import tauflow.service.Inputs;
import tauflow.service.Options;
import tauflow.service.Role;
import tauflow.service.Served;
import tauflow.service.TestKafka;
import tauflow.service.UploadFolder;
import tauflow.service.http.ApiClient.DataFile;

/** Who may ask what of a server that the test starts on loopback. */
class AccessIT {
    private static final String READ = "read-token-0123456789";
    private static final String WRITE = "write-token-0123456789";

    private static Connection connection;
    private static Served open;
    private static Served guarded;

    @BeforeAll
    static void start() {
        connection = TestKafka.fresh(1);
        open = Served.of(connection, Role.DASHBOARD);
        guarded = new Served(
                connection,
                Set.of(Role.INGEST, Role.DASHBOARD),
                Options.of(1, true),
                new HttpSettings(
                        HttpSettings.LOOPBACK,
                        0,
                        Optional.of(READ),
                        Optional.of(WRITE),
                        Set.of("cohorts.example"),
                        Optional.empty(),
                        1 << 20));
    }

    @AfterAll
    static void stop() {
        open.close();
        guarded.close();
    }

    @Test
    void anotherHostOrOriginIsRefused() throws IOException {
        assertThat(ask(open, "GET /analyses", "localhost"))
                .startsWith("HTTP/1.1 200")
                .containsIgnoringCase("nosniff");
        assertThat(ask(open, "GET /analyses", "localhost:1", "Origin: http://localhost:1"))
                .startsWith("HTTP/1.1 200");
        assertThat(ask(open, "GET /analyses", "rebound.example"))
                .startsWith("HTTP/1.1 403")
                .contains("--allow-host");
        assertThat(ask(open, "GET /analyses", "127.0.0.1.rebound.example")).startsWith("HTTP/1.1 403");
        assertThat(ask(open, "POST /analyses/a/cancel", "localhost:1", "Origin: http://localhost:2"))
                .startsWith("HTTP/1.1 403");
        assertThat(ask(open, "POST /analyses/a/cancel", "localhost", "Origin: null"))
                .startsWith("HTTP/1.1 403");
    }

    @Test
    void readingAndWritingNeedTheirOwnTokens() throws IOException {
        for (String route : List.of(
                "GET /analyses",
                "GET /analyses/a/events",
                "GET /analyses/a/versions/1/draws.csv",
                "GET /prometheus",
                "DELETE /analyses/a",
                "GET /assets/../analyses")) {
            assertThat(ask(guarded, route, "localhost")).as(route).startsWith("HTTP/1.1 401");
            assertThat(ask(guarded, route, "localhost", "Authorization: Bearer " + READ + "x"))
                    .as(route)
                    .startsWith("HTTP/1.1 401");
        }
        assertThat(ask(guarded, "GET /analyses", "cohorts.example", "Authorization: Bearer " + READ))
                .startsWith("HTTP/1.1 200");
        assertThat(ask(guarded, "GET /analyses/a/events", "localhost", "Authorization: Bearer " + WRITE))
                .startsWith("HTTP/1.1 404");
        assertThat(ask(guarded, "DELETE /analyses/a", "localhost", "Authorization: Bearer " + READ))
                .startsWith("HTTP/1.1 403");
        assertThat(ask(guarded, "DELETE /analyses/a", "localhost", "Authorization: Bearer " + WRITE))
                .startsWith("HTTP/1.1 404");
        assertThat(ask(guarded, "GET /health/liveness", "probe.example")).startsWith("HTTP/1.1 200");
    }

    @Test
    void noAddressButLoopbackIsTakenWithoutAToken() {
        assertThatThrownBy(() -> new HttpSettings(
                        "0.0.0.0", 0, Optional.empty(), Optional.empty(), Set.of(), Optional.empty(), 1))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("TAUFLOW_WRITE_TOKEN");
        assertThatThrownBy(() -> new HttpSettings(
                        "localhost", 0, Optional.of(READ), Optional.of(READ), Set.of(), Optional.empty(), 1))
                .hasMessageContaining("must differ");
    }

    @Test
    void limitsAreRefusedByNameAndLeaveNoFile(@TempDir Path folder) throws IOException {
        ApiClient writer = new ApiClient(URI.create(guarded.url()), Optional.of(WRITE));
        Inputs inputs = Inputs.in(folder);
        String analysis = Files.readString(inputs.analysis());
        DataFile huge = DataFile.of(Files.write(folder.resolve("huge.csv"), new byte[40 << 20]));
        assertThatThrownBy(() -> writer.submit("a", analysis, huge).orThrow())
                .isInstanceOf(DataException.class)
                .hasMessageContaining("--max-upload");
        assertThatThrownBy(() -> new ApiClient(URI.create(guarded.url()), Optional.of(READ))
                        .submit("a", analysis, huge)
                        .orThrow())
                .hasMessageContaining("write token");
        assertThatThrownBy(() -> writer.submit(
                                "a",
                                analysis + "\nsampling: {draws: 900000000}",
                                DataFile.of(folder.resolve("widowhood.csv")))
                        .orThrow())
                .hasMessageContaining("sampling.draws");
        assertThat(guarded.bean(UploadFolder.class).path())
                .isDirectoryNotContaining(file ->
                        file.getFileName().toString().toLowerCase(Locale.ROOT).contains("upload"));
    }

    @Test
    void aDashboardWithoutIngestSaysWhereChangesGo() {
        assertThatThrownBy(() -> open.client().delete("a").orThrow()).hasMessageContaining("--ingest-url");
    }

    @Test
    void aDashboardAlonePassesEveryChangeOnWithItsCallersTokenAndFlags(@TempDir Path folder) throws IOException {
        Inputs inputs = Inputs.in(folder);
        DataFile more = DataFile.of(inputs.rows((id, wave) -> id > 380));
        HttpSettings http = new HttpSettings(
                HttpSettings.LOOPBACK,
                0,
                Optional.empty(),
                Optional.empty(),
                Set.of(),
                Optional.of(URI.create(guarded.url())),
                1 << 20);
        try (Served alone = new Served(connection, Set.of(Role.DASHBOARD), Options.of(1, true), http)) {
            ApiClient writer = new ApiClient(URI.create(alone.url()), Optional.of(WRITE)).from("a & b");
            writer.submit(
                            "passed",
                            Files.readString(inputs.analysis()),
                            DataFile.of(inputs.rows((id, wave) -> id <= 380)))
                    .orThrow();

            assertThat(new ApiClient(URI.create(alone.url()), Optional.of(READ))
                            .addRows("passed", more)
                            .status())
                    .isEqualTo(403);
            assertThat(writer.addRows("passed", List.of(more), new UploadFlags(true, false))
                            .orThrow()
                            .get("state")
                            .asText())
                    .isEqualTo("dry_run");
            assertThat(writer.addRows("passed", more)
                            .orThrow()
                            .at("/changes/people")
                            .asInt())
                    .isEqualTo(20);
            assertThat(writer.undo("passed", OptionalInt.of(2))
                            .orThrow()
                            .at("/changes/people")
                            .asInt())
                    .isEqualTo(-20);
            assertThat(writer.forget("passed", new ForgetRequest(List.of("1", "later"), true))
                            .orThrow()
                            .at("/changes/people")
                            .asInt())
                    .isEqualTo(-1);
            assertThat(writer.cancel("passed").orThrow().get("state").asText()).isEqualTo("cancelled");
            assertThat(writer.answer("passed").status()).isEqualTo(409);
            assertThat(alone.get("/analyses/passed/versions")).contains("\"sender\":\"a & b\"");
            assertThat(writer.delete("passed")
                            .orThrow()
                            .at("/erasure/off_disk_by")
                            .isTextual())
                    .isTrue();
        }
    }

    @Test
    void behindAProxyOnlyItsOwnPagesMayWrite() throws IOException {
        String write = "Authorization: Bearer " + WRITE;
        String route = "POST /analyses/a/cancel";
        assertThat(ask(guarded, route, "127.0.0.1:1", write, "Origin: https://cohorts.example"))
                .startsWith("HTTP/1.1 404");
        assertThat(ask(
                        guarded,
                        route,
                        "127.0.0.1:1",
                        write,
                        "Origin: https://cohorts.example:8443",
                        "Sec-Fetch-Site: same-site"))
                .startsWith("HTTP/1.1 403");
        assertThat(ask(
                        guarded,
                        route,
                        "127.0.0.1:1",
                        write,
                        "Origin: https://other.example",
                        "Sec-Fetch-Site: cross-site"))
                .startsWith("HTTP/1.1 403");
        assertThat(ask(open, route, "127.0.0.1:1", "Origin: https://other.example", "Sec-Fetch-Site: same-origin"))
                .startsWith("HTTP/1.1 403")
                .contains("--allow-host");
    }

    @Test
    void aProxysOwnRefusalOfALargeUploadIsNamed(@TempDir Path folder) throws IOException {
        HttpServer proxy = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        proxy.createContext("/", exchange -> {
            byte[] page = "<html>413 Request Entity Too Large</html>".getBytes(UTF_8);
            exchange.getRequestBody().readAllBytes();
            exchange.sendResponseHeaders(413, page.length);
            exchange.getResponseBody().write(page);
            exchange.close();
        });
        proxy.start();
        try {
            ApiClient client = new ApiClient(
                    URI.create("http://127.0.0.1:" + proxy.getAddress().getPort()), Optional.empty());
            assertThatThrownBy(() -> client.addRows(
                                    "a", DataFile.of(Files.writeString(folder.resolve("rows.csv"), "id")))
                            .orThrow())
                    .isInstanceOf(DataException.class)
                    .hasMessageContaining("client_max_body_size");
        } finally {
            proxy.stop(0);
        }
    }

    @Test
    void livenessFailsOnceTheProcessCannotWork() throws IOException {
        try (Served failing = Served.of(connection, Role.DASHBOARD)) {
            assertThat(ask(failing, "GET /health/liveness", "localhost")).startsWith("HTTP/1.1 200");
            failing.bean(Cluster.class).fail(new OutOfMemoryError());
            assertThat(ask(failing, "GET /health/liveness", "localhost"))
                    .startsWith("HTTP/1.1 503")
                    .contains("DOWN");
        }
    }

    @Test
    void theDescriptionAndTheRoutesAgree() throws IOException {
        String reply = ask(open, "GET /openapi.yaml", "localhost");
        Map<String, Map<String, Map<String, Object>>> document =
                new org.yaml.snakeyaml.Yaml().load(reply.substring(reply.indexOf("openapi:")));
        List<String> described = new ArrayList<>();
        document.get("paths")
                .forEach((path, methods) -> methods.keySet().stream()
                        .filter(key -> !key.equals("parameters") && path.matches("/(analyses|datasets).*"))
                        .forEach(method -> described.add(method.toUpperCase(Locale.ROOT) + " " + path)));
        assertThat(guarded.bean(Router.class)
                        .uriRoutes()
                        .map(route -> route.getHttpMethodName() + " " + route.getUriMatchTemplate())
                        .filter(route -> route.matches("(?!HEAD)\\w+ /(analyses|datasets).*"))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(described);
    }

    @Test
    void theBoardAndTheAlertsUseOnlyMetricsThatExist() throws IOException {
        String metrics = ask(guarded, "GET /prometheus", "localhost", "Authorization: Bearer " + READ);
        String queries = Files.readString(Path.of("compose/grafana/boards/tauflow.json"))
                + Files.readString(Path.of("ops/alerts.yaml"));
        assertThat(Pattern.compile("(tauflow|jvm)_\\w+").matcher(queries).results())
                // These need an answer or a dataset, and DatasetsIT checks them.
                .filteredOn(name -> !name.group().matches("tauflow_(answer|dataset)_.*"))
                .hasSizeGreaterThan(10)
                .allMatch(name -> metrics.contains("# TYPE " + name.group() + " "));
    }

    /** By hand, as Java's client will not set Host. */
    private static String ask(Served server, String request, String host, String... headers) throws IOException {
        try (Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort())) {
            socket.setSoTimeout((int) Served.PATIENCE.toMillis());
            String head = request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n"
                    + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining());
            socket.getOutputStream().write((head + "\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}

package tauflow.service.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.service.RegistryFiles.END;
import static tauflow.service.RegistryFiles.TABLES;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.web.router.Router;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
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
import tauflow.analysis.Analysis;
import tauflow.messaging.Connection;
import tauflow.messaging.Topic;
import tauflow.results.Json;
import tauflow.service.Await;
import tauflow.service.Counters;
import tauflow.service.Follower;
import tauflow.service.HttpSettings;
import tauflow.service.NamedToken;
import tauflow.service.Options;
import tauflow.service.RegistryFiles;
import tauflow.service.Role;
import tauflow.service.Served;
import tauflow.service.Tap;
import tauflow.service.TestKafka;
import tauflow.service.http.ApiClient;
import tauflow.service.http.UploadFlags;
import tauflow.synthetic.SyntheticRegistry.Change;

/** Shared datasets that are uploaded, and the analyses that follow them. */
class DatasetsIT {
    @TempDir
    static Path folder;

    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private static Connection connection;
    private static Served served;
    private static Tap tap;
    private static RegistryFiles registry;

    @BeforeAll
    static void start() {
        connection = TestKafka.fresh(1);
        served = Served.of(connection, Role.values());
        tap = new Tap(connection);
        registry = RegistryFiles.synthetic(400, folder);
    }

    @AfterAll
    static void stop() {
        tap.close();
        served.close();
    }

    private static Follower filled(String name) {
        Follower follower = new Follower(served.client(), name, name);
        follower.datasets().define(name, RegistryFiles.definition(name, "")).orThrow();
        TABLES.forEach(table -> follower.put(table, registry.csv(table, registry.rows(table, END)), false)
                .orThrow());
        return follower;
    }

    /** Some people's first visits, with other values. */
    private static List<Change> corrections(int from, int to, Map<String, Object> values) {
        return registry.rows("visits", END).stream()
                .filter(visit -> (int) visit.get("visit") % 20 == 0)
                .skip(from)
                .limit(to - from)
                .map(visit -> {
                    Map<String, Object> row = new LinkedHashMap<>(visit);
                    row.putAll(values);
                    return new Change(END, "visits", Map.of("visit", visit.get("visit")), row);
                })
                .toList();
    }

    private static ObjectNode put(Follower follower, List<Change> changes) {
        return follower.put(
                        "visits",
                        registry.csv("mended", changes.stream().map(Change::row).toList()),
                        false)
                .orThrow();
    }

    @Test
    void aSecondAnalysisUploadsNothingAndFitsOnlyTheModelsThatDiffer() {
        Follower first = filled("twice");
        first.submit(registry.analysis(END)).orThrow();
        int models = first.summary().at("/models/fitted").asInt();
        Set<String> stored = tap.compacted(Topic.SOURCES).keySet();

        Follower second = new Follower(served.client(), "twice", "twice.late");
        String regimes = "regimes={late: [0, 1, 1], never: 0}";
        second.submit(registry.analysis(END, regimes)).orThrow();

        assertThat(second.draws()).isEqualTo(registry.draws(END, regimes));
        assertThat(second.summary().at("/models/fitted").asInt()).isZero();
        assertThat(second.summary().at("/models/reused").asInt())
                .isEqualTo(models)
                .isPositive();
        assertThat(stored).containsAll(tap.compacted(Topic.SOURCES).keySet());

        // Both start on the same change, and between them fit each model once.
        long before = served.count(Counters.Count.MODELS_FITTED);
        served.whileWorkersAreHeld(2, () -> put(first, corrections(0, 6, Map.of("sbp", 171.5))));
        int fitted = first.summary().at("/models/fitted").asInt()
                + second.summary().at("/models/fitted").asInt();
        assertThat(served.count(Counters.Count.MODELS_FITTED) - before)
                .isEqualTo(fitted)
                .isBetween(1L, (long) models);
        assertThat(second.draws())
                .isEqualTo(
                        registry.with(corrections(0, 6, Map.of("sbp", 171.5))).draws(END, regimes));

        assertThat(first.datasets().delete("twice").status()).isEqualTo(409);
        Stream.of("twice", "twice.late")
                .forEach(name -> served.client().delete(name).orThrow());
        first.datasets().delete("twice").orThrow();
        assertThat(tap.compacted(Topic.SOURCES).keySet()).noneMatch(key -> key.startsWith("@twice/"));
        assertThat(first.datasets().show("twice").status()).isEqualTo(404);
    }

    @Test
    void aVersionWaitsForFivePeopleAndSaysWhatChangedAndUndoTakesItBack() {
        Follower follower = filled("batched");
        follower.submit(registry.analysis(END)).orThrow();
        byte[] first = follower.draws();
        Map<String, Object> higher = Map.of("sbp", 180.5);

        put(follower, corrections(0, 4, higher));
        put(follower, corrections(4, 40, Map.of("ward", "east")));
        follower.submit(registry.analysis(END)).orThrow();
        assertThat(follower.settled().version()).isEqualTo(1);
        assertThat(follower.settled().note()).contains("updates.min_people");

        follower.datasets()
                .put(
                        "batched",
                        "visits",
                        ApiClient.DataFile.of(registry.csv(
                                "fifth",
                                List.of(corrections(4, 5, higher).get(0).row()))),
                        new UploadFlags(false, true))
                .orThrow();
        assertThat(follower.draws())
                .isEqualTo(registry.with(corrections(0, 5, higher)).draws(END));
        JsonNode changes = follower.summary().at("/provenance/changes");
        assertThat(changes.get("position").asInt()).isEqualTo(follower.view().position());
        assertThat(changes.get("rows_changed").asInt()).isEqualTo(41);
        assertThat(changes.findValuesAsText("file")).containsExactly("mended.csv", "mended.csv", "fifth.csv");

        put(follower, corrections(50, 60, higher));
        assertThat(follower.draws()).isNotEqualTo(first);
        served.client().undo("batched", OptionalInt.empty()).orThrow();
        assertThat(follower.draws())
                .isEqualTo(registry.with(corrections(0, 5, higher)).draws(END));
        assertThat(follower.datasets().undo("batched", OptionalInt.empty()).status())
                .isEqualTo(409);
    }

    @Test
    void faultyPeopleAreSetAsideUntilMendedAndTooManyFailTheVersion() {
        Follower follower = filled("faulty");
        follower.submit(registry.analysis(END, "updates.min_people=1")).orThrow();
        byte[] whole = follower.draws();

        List<Change> few = corrections(0, 3, Map.of("egfr", "secret-word"));
        put(follower, few);
        assertThat(follower.draws())
                .isEqualTo(registry.without(id -> few.stream()
                                .anyMatch(change -> change.row().get("patient").equals(id)))
                        .draws(END));
        ObjectNode answer = follower.summary();
        assertThat(answer.at("/cohort/exclusions/0/code").asText()).isEqualTo("set_aside");
        assertThat(answer.at("/cohort/exclusions/0/people").asInt()).isEqualTo(3);

        put(follower, corrections(0, 21, Map.of("egfr", "secret-word")));
        assertThat(follower.summary().get("error").asText()).contains("21 of 400", "updates.set_aside_limit");
        assertThat(served.client().answer("faulty").orThrow().get("version")).isEqualTo(answer.get("version"));
        int failed = follower.settled().version();
        put(follower, corrections(0, 22, Map.of("egfr", "secret-word")));
        assertThat(follower.settled().version()).isEqualTo(failed);

        put(follower, corrections(0, 22, Map.of()));
        assertThat(follower.draws()).isEqualTo(whole);
        assertThat(Stream.of(Topic.ANALYSES, Topic.SUMMARIES, Topic.RESULTS, Topic.DATASETS, Topic.ANSWERS)
                        .flatMap(topic -> tap.records(topic).stream()))
                .noneMatch(
                        record -> record.value() != null && new String(record.value(), UTF_8).contains("secret-word"));
    }

    @Test
    void onlyTheNewestAndThePinnedKeepTheirDrawsAndNoSubscriberSeesATombstone() {
        Follower follower = filled("thinned");
        follower.submit(registry.analysis(END, "updates={keep: 1, min_people: 1}"))
                .orThrow();
        byte[] pinned = follower.draws();
        served.client().pin("thinned", 1, true).orThrow();
        for (int round = 0; round < 2; round++) {
            put(follower, corrections(round, round + 1, Map.of("sbp", 99.5)));
            follower.draws();
        }
        served.bean(Catalogue.class).eraseUnneeded("thinned").block();

        assertThat(served.client().draws("thinned", 1)).isEqualTo(pinned);
        assertThatThrownBy(() -> served.client().draws("thinned", 2)).hasMessageContaining("updates.keep");
        assertThat(served.client().pin("thinned", 2, true).status()).isEqualTo(409);
        assertThat(served.client().draws("thinned", 3)).isNotEmpty();
        assertThat(served.get("/analyses/thinned/versions/2/report.html")).contains("<svg");
        assertThat(tap.values(Topic.RECENT_EFFECTS))
                .filteredOn(effect -> effect.getName().equals("thinned"))
                .hasSizeGreaterThanOrEqualTo(30);
        assertThat(Topic.FOR_SUBSCRIBERS.stream()
                        .flatMap(topic -> tap.records(topic).stream())
                        .filter(record -> record.key().startsWith("thinned/")))
                .isNotEmpty()
                .allMatch(record -> record.value() != null && record.topic().endsWith("summaries"));
    }

    @Test
    void answersAndEstimatesAreJsonAndFollowTheAnalysisToItsDeletion() throws IOException {
        Follower follower = filled("published");
        follower.submit(registry.analysis(END)).orThrow();
        ObjectNode summary = follower.summary();
        Await.until(
                () -> payloads(Topic.ANSWERS).anyMatch(row -> row.get("version").asInt() == 1));

        JsonNode answer = payloads(Topic.ANSWERS).findFirst().orElseThrow();
        Stream.of("mean", "sd", "lower", "upper", "probability_negative")
                .forEach(field -> assertThat(answer.get(field))
                        .isEqualTo(summary.get("tau").get(field)));
        assertThat(answer.get("people")).isEqualTo(summary.at("/cohort/people"));
        assertThat(answer.get("as_of").asText()).isEqualTo(END.toString());
        assertThat(answer.get("answer")).isEqualTo(summary.get("answer"));
        List<String> columns = List.of("outcome", "regime", "reference", "measure", "wave", "group", "scenario");
        assertThat(payloads(Topic.ESTIMATES)
                        .map(row -> columns.stream()
                                        .map(column -> row.get(column).asText(""))
                                        .collect(Collectors.joining(","))
                                + " " + row.get("mean").asDouble()))
                .containsExactlyInAnyOrderElementsOf(served.get("/analyses/published/versions/1/estimates.csv")
                        .lines()
                        .skip(1)
                        .map(line -> List.of(line.split(",", -1)))
                        .map(cells -> String.join(",", cells.subList(0, 7)) + " " + Double.parseDouble(cells.get(7)))
                        .toList());
        assertThat(served.get("/prometheus"))
                .contains(
                        "tauflow_answer_tau{analysis=\"published\"} "
                                + summary.at("/tau/mean").asDouble(),
                        "tauflow_answer_age_seconds{analysis=\"published\"}");

        String metrics = served.get("/prometheus");
        String queries = Files.readString(Path.of("compose/grafana/boards/answers.json"))
                + Files.readString(Path.of("ops/alerts.yaml"));
        assertThat(Pattern.compile("tauflow_\\w+").matcher(queries).results())
                .hasSizeGreaterThan(10)
                .allMatch(name -> metrics.contains("# TYPE " + name.group() + " "));

        served.client().delete("published").orThrow();
        Await.until(() -> payloads(Topic.ANSWERS).findAny().isEmpty());
        assertThat(payloads(Topic.ESTIMATES)).isEmpty();
        assertThat(served.get("/prometheus")).doesNotContain("analysis=\"published\"");
        assertThat(tap.records(Topic.ESTIMATES))
                .allMatch(record ->
                        Json.parse(record.key()).at("/schema/name").asText().equals("tauflow.EstimateKey"));
    }

    private static Stream<JsonNode> payloads(Topic<?> topic) {
        return tap.compacted(topic).values().stream()
                .map(value -> Json.parse(new String(value, UTF_8)).get("payload"))
                .filter(row -> row.get("analysis").asText().equals("published"));
    }

    @Test
    void anAnalysisMayNotSinglePeopleOutAndWaitsForTablesThatAreEmpty() {
        Follower follower = new Follower(served.client(), "strict", "strict");
        assertThat(follower.submit(registry.analysis(END)).status()).isEqualTo(404);
        follower.datasets()
                .define("strict", RegistryFiles.definition("strict", ""))
                .orThrow();
        for (String singling : List.of(
                "filters={patient: [100001]}", "filters={VISIT: {max: 2000030}}", "columns.baseline=[age, visit]")) {
            assertThatThrownBy(() ->
                            follower.submit(registry.analysis(END, singling)).orThrow())
                    .hasMessageContaining("an id or a key");
        }
        assertThatThrownBy(() -> follower.submit(registry.analysis(END, "columns.id=visit"))
                        .orThrow())
                .hasMessageContaining("columns.id must be patient");

        assertThat(follower.submit(registry.analysis(END))
                        .orThrow()
                        .get("queued")
                        .asBoolean())
                .isTrue();
        TABLES.forEach(table -> follower.put(table, registry.csv(table, registry.rows(table, END)), false)
                .orThrow());
        assertThat(follower.draws()).isEqualTo(registry.draws(END));
        assertThat(follower.settled().version()).isEqualTo(1);
        assertThatThrownBy(() -> served.client()
                        .addRows("strict", ApiClient.DataFile.of(registry.joined(END)))
                        .orThrow())
                .hasMessageContaining("dataset put strict");
    }

    @Test
    void aPrivateAnalysisTakesAnUpdateAsSeveralTables() {
        LocalDate early = END.minusYears(1);
        Analysis analysis = registry.analysis(END, "name=own");
        served.client()
                .submit(
                        "own",
                        analysis.toUnsettledJson(),
                        registry.files(early).stream()
                                .map(ApiClient.DataFile::of)
                                .toList(),
                        new UploadFlags(false, false))
                .orThrow();
        Set<Map<String, Object>> old = TABLES.stream()
                .flatMap(table -> registry.rows(table, early).stream())
                .collect(Collectors.toSet());
        List<ApiClient.DataFile> news = TABLES.stream()
                .map(table -> ApiClient.DataFile.of(registry.csv(
                        table,
                        registry.rows(table, END).stream()
                                .filter(row -> !old.contains(row))
                                .toList())))
                .toList();
        // An update deletes nothing, so the copies of visits that the registry deleted meanwhile stay.
        List<Change> copies = registry.rows("visits", early).stream()
                .filter(row -> (int) row.get("visit") % 2 == 1)
                .map(row -> new Change(END, "visits", Map.of("visit", row.get("visit")), row))
                .toList();

        ObjectNode summary = served.complete(served.client()
                .addRows("own", news, new UploadFlags(false, false))
                .orThrow());

        assertThat(served.client().draws("own", summary.get("version").asInt()))
                .isEqualTo(registry.with(copies).draws(END));
    }

    @Test
    void aNamedTokenNeitherReadsChangesNorLearnsOfAnotherDataset() throws IOException {
        filled("theirs").submit(registry.analysis(END)).orThrow();
        filled("mine");
        String own = "own-token-0123456789";
        String reader = "reader-token-0123456789";
        HttpSettings settings = new HttpSettings(
                HttpSettings.LOOPBACK,
                0,
                Optional.empty(),
                Optional.empty(),
                Set.of(),
                Optional.empty(),
                1 << 20,
                List.of(
                        new NamedToken("anna", own, Set.of(), Set.of("mine")),
                        new NamedToken("ben", reader, Set.of("mine"), Set.of())));
        try (Served guarded =
                new Served(connection, Set.of(Role.INGEST, Role.DASHBOARD), Options.of(1, true), settings)) {
            Follower anna = new Follower(
                    new ApiClient(URI.create(guarded.url()), Optional.of(own)).from("someone else"),
                    "mine",
                    "mine.kidney");
            anna.submit(registry.analysis(END)).orThrow();
            assertThat(anna.summary().at("/provenance/changes").findValuesAsText("sender"))
                    .endsWith("anna");

            List<String> routes = guarded.bean(Router.class)
                    .uriRoutes()
                    .map(route -> route.getHttpMethodName() + " " + route.getUriMatchTemplate())
                    .filter(route -> route.contains("{name}") && !route.startsWith("HEAD"))
                    .distinct()
                    .toList();
            assertThat(routes).hasSizeGreaterThan(20);
            for (String route : routes) {
                String filled = route.replace("{number}", "1").replace("{table}", "people");
                assertThat(ask(guarded, own, filled.replace("{name}", "theirs")))
                        .as(route)
                        .startsWith("403")
                        .isEqualTo(ask(guarded, own, filled.replace("{name}", "absent")));
                assertThat(ask(guarded, own, filled.replace("{name}", "%74heirs")))
                        .as(route)
                        .startsWith("403");
                if (!route.startsWith("GET")) {
                    assertThat(ask(
                                    guarded,
                                    reader,
                                    filled.replace("{name}", route.contains("/datasets") ? "mine" : "mine.kidney")))
                            .as(route)
                            .startsWith("403");
                }
            }
            assertThat(ask(guarded, reader, "GET /analyses/mine.kidney/answer")).startsWith("200");
            assertThat(ask(guarded, own, "GET /analyses") + ask(guarded, own, "GET /datasets"))
                    .contains("\"mine.kidney\"", "[\"mine\"]")
                    .doesNotContain("theirs");
            assertThat(ask(guarded, own, "GET /prometheus")).startsWith("403");
            assertThat(new Follower(anna.client(), "theirs", "mine.spy").submit(registry.analysis(END)))
                    .isEqualTo(new Follower(anna.client(), "absent", "mine.spy").submit(registry.analysis(END)))
                    .matches(reply -> reply.status() == 403);
            assertThat(anna.datasets()
                            .define(
                                    "mine",
                                    RegistryFiles.definition("mine", "")
                                            + "  more: {key: patient, topic: their.people}\n")
                            .status())
                    .isEqualTo(403);

            // The other process had loaded this dataset, and reads only what is new.
            long read = served.count(Counters.Count.DATASET_BYTES_READ);
            put(anna, corrections(0, 1, Map.of("sbp", 101.5)));
            put(new Follower(served.client(), "mine", "mine"), corrections(1, 2, Map.of("sbp", 101.5)));
            assertThat(served.count(Counters.Count.DATASET_BYTES_READ) - read)
                    .isBetween(1L, Files.size(registry.joined(END)) / 10);
            assertThat(anna.view().tables().get("visits").rows())
                    .isEqualTo(registry.rows("visits", END).size());
        }
        // The group may have given the duties to the process that has now gone.
        Await.until(() -> served.stage(Role.INGEST).subscription().owns(0));
    }

    private static String ask(Served server, String token, String route) {
        String[] parts = route.split(" ", -1);
        HttpResponse<String> reply = HTTP.sendAsync(
                        HttpRequest.newBuilder(URI.create(server.url() + parts[1]))
                                .header("Authorization", "Bearer " + token)
                                .method(parts[0], HttpRequest.BodyPublishers.noBody())
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .join();
        return reply.statusCode() + " " + reply.body();
    }
}

package tauflow.launch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tauflow.service.Await;

/** The compose file's own commands and environment, as local processes around the broker role. Only addresses change. */
final class ComposeServices implements AutoCloseable {
    static final String BROKER = "kafka";
    static final String READ_TOKEN = "read-token-0123456789";
    static final String WRITE_TOKEN = "write-token-0123456789";

    private final Path folder;
    private final JsonNode services;
    private final Map<String, Integer> ports = new HashMap<>();
    private final Map<String, Tauflow> running = new LinkedHashMap<>();

    ComposeServices(Path folder) throws IOException {
        this.folder = folder;
        Map<String, Object> compose =
                new org.yaml.snakeyaml.Yaml().load(Files.readString(Path.of("compose/compose.yaml")));
        services = new ObjectMapper().valueToTree(compose.get("services"));
    }

    /** Starts the broker, and then each service that the compose file builds from this project. */
    void startAll() {
        start(BROKER);
        awaitReady(BROKER);
        List<String> ours = services.properties().stream()
                .filter(service -> service.getValue().has("build"))
                .map(Map.Entry::getKey)
                .toList();
        ours.forEach(this::start);
        ours.forEach(this::awaitReady);
    }

    /** @param copy a service's name, with a number after it for a further copy */
    void start(String copy) {
        if (copy.equals(BROKER)) {
            running.put(
                    copy,
                    Tauflow.start(
                            folder, "serve", "--role", "broker", "--state", "state", "--broker-port", port(BROKER)));
            return;
        }
        JsonNode service = services.get(copy.replaceFirst("\\d+$", ""));
        Map<String, String> environment = new HashMap<>();
        service.get("environment")
                .properties()
                .forEach(variable -> environment.put(
                        variable.getKey(),
                        variable.getValue()
                                .asText()
                                .replaceFirst("\\$\\{TAUFLOW_READ_TOKEN.*", READ_TOKEN)
                                .replaceFirst("\\$\\{TAUFLOW_WRITE_TOKEN.*", WRITE_TOKEN)
                                .replace("kafka:9092", "127.0.0.1:" + port(BROKER))
                                .replace("ingest:8080", "127.0.0.1:" + port("ingest"))
                                .replaceFirst("^0\\.0\\.0\\.0$", "127.0.0.1")
                                .replaceFirst("^8080$", port(copy))));
        environment.put("TAUFLOW_KAFKA_CONFIG", "state/client.properties");
        List<String> command = new ArrayList<>();
        service.get("command").forEach(word -> command.add(word.asText()));
        running.put(copy, new Tauflow(folder, environment, command));
    }

    void awaitReady(String copy) {
        running.get(copy).awaitLog(copy.equals(BROKER) ? "(The broker is at)" : "(is serving)");
        Await.until(() -> copy.equals(BROKER) || get(copy, "/health").contains("\"status\":\"UP\""));
    }

    String get(String copy, String path) {
        HttpRequest request = HttpRequest.newBuilder(url(copy).resolve(path))
                .header("Authorization", "Bearer " + READ_TOKEN)
                .build();
        return HttpClient.newHttpClient()
                .sendAsync(request, HttpResponse.BodyHandlers.ofString())
                .join()
                .body();
    }

    Tauflow process(String copy) {
        return running.get(copy);
    }

    URI url(String copy) {
        return URI.create("http://127.0.0.1:" + port(copy));
    }

    private String port(String copy) {
        return Integer.toString(ports.computeIfAbsent(copy, absent -> Tauflow.freePort()));
    }

    /** Kills them all. */
    @Override
    public void close() {
        running.values().forEach(Tauflow::close);
    }
}

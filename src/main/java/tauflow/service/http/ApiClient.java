package tauflow.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.messaging.UnreachableException;
import tauflow.results.Json;
import tauflow.results.SummaryJson;

/** A client of the HTTP API. Each call blocks, and throws {@link UnreachableException} if the server does not answer. */
public final class ApiClient {
    private static final Duration CONNECT = Duration.ofSeconds(10);
    private static final String DATA_LINE = "data:";

    private final HttpClient http;
    private final String base;
    private final Optional<String> authorization;
    private final String sender;

    public ApiClient(URI server, Optional<String> token) {
        this(
                HttpClient.newBuilder()
                        .version(HttpClient.Version.HTTP_1_1)
                        .connectTimeout(CONNECT)
                        .build(),
                server.toString().replaceFirst("/+$", ""),
                token.map(secret -> "Bearer " + secret),
                "");
    }

    private ApiClient(HttpClient http, String base, Optional<String> authorization, String sender) {
        this.sender = sender;
        this.http = http;
        this.base = base;
        this.authorization = authorization;
    }

    /** A server's address as a flag gives it. */
    public static URI address(String flag, String text) {
        if (!text.matches("https?://[A-Za-z0-9.\\[\\]:-]+(/[A-Za-z0-9._~/-]*)?")) {
            throw new UsageException(flag + " must look like http://127.0.0.1:8080, but is " + Text.quote(text));
        }
        return URI.create(text);
    }

    public static String validName(String name) {
        if (!name.matches(Analysis.NAME_PATTERN)) {
            throw new UsageException(
                    Text.quote(name)
                            + " cannot name an analysis: use up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit");
        }
        return name;
    }

    /** The same client with another Authorization header. */
    ApiClient as(Optional<String> header) {
        return new ApiClient(http, base, header, sender);
    }

    /** The same client, giving a name that the versions' accounts show with its changes. */
    @Internal
    public ApiClient from(String who) {
        return new ApiClient(http, base, authorization, who);
    }

    public Reply submit(String name, String analysis, DataFile data) {
        return submit(name, analysis, List.of(data), UploadFlags.NONE);
    }

    @Internal
    public Reply submit(String name, String analysis, List<DataFile> data, UploadFlags flags) {
        return upload("PUT", path(name), Optional.of(analysis), data, flags);
    }

    public Reply addRows(String name, DataFile data) {
        return addRows(name, List.of(data), UploadFlags.NONE);
    }

    @Internal
    public Reply addRows(String name, List<DataFile> data, UploadFlags flags) {
        return upload("POST", path(name) + "/waves", Optional.empty(), data, flags);
    }

    /** Takes back the last upload. With a position, it is refused unless that upload has it. */
    @Internal
    public Reply undo(String name, OptionalInt position) {
        return undoAt(path(name), position);
    }

    Reply undoAt(String path, OptionalInt position) {
        String only = position.isPresent() ? "&position=" + position.getAsInt() : "";
        return json(request(signed(path + "/undo") + only).POST(BodyPublishers.noBody()));
    }

    @Internal
    public Reply forget(String name, ForgetRequest people) {
        return forgetAt(path(name), people);
    }

    Reply forgetAt(String path, ForgetRequest people) {
        return json(request(signed(path + "/forget"))
                .header("Content-Type", "application/json")
                .POST(BodyPublishers.ofString(SummaryJson.write(people))));
    }

    /** The newest complete version's summary, with the state of any newer ones. */
    @Internal
    public Reply answer(String name) {
        return json(request(path(name) + "/answer"));
    }

    @Internal
    public Reply pin(String name, int version, boolean keep) {
        return json(request(path(name) + "/versions/" + version + "/pin")
                .method(keep ? "PUT" : "DELETE", BodyPublishers.noBody()));
    }

    public Reply cancel(String name) {
        return json(request(path(name) + "/cancel").POST(BodyPublishers.noBody()));
    }

    public Reply delete(String name) {
        return json(request(path(name)).DELETE());
    }

    public Reply latest(String name) {
        return json(request(path(name)));
    }

    public Reply version(String name, int version) {
        return json(request(path(name) + "/versions/" + version));
    }

    public byte[] draws(String name, int version) {
        HttpResponse<byte[]> response =
                send(request(path(name) + "/versions/" + version + "/draws.csv"), BodyHandlers.ofByteArray());
        if (response.statusCode() != HttpURLConnection.HTTP_OK) {
            reply(response.statusCode(), new String(response.body(), UTF_8)).orThrow();
        }
        return response.body();
    }

    /** An analysis's summaries as they come. The stream must be closed, and fails unchecked if the server goes. */
    public Stream<ObjectNode> events(String name) {
        HttpResponse<Stream<String>> response = send(request(path(name) + "/events"), BodyHandlers.ofLines());
        if (response.statusCode() != HttpURLConnection.HTTP_OK) {
            reply(response.statusCode(), response.body().collect(Collectors.joining()))
                    .orThrow();
        }
        return response.body()
                .filter(line -> line.startsWith(DATA_LINE))
                .map(line -> Json.parse(line.substring(DATA_LINE.length())));
    }

    Reply upload(String method, String path, Optional<String> analysis, List<DataFile> data, UploadFlags flags) {
        String boundary = "tauflow-" + UUID.randomUUID();
        Function<String, String> head = fields -> "--" + boundary + "\r\nContent-Disposition: form-data; " + fields
                + "\r\nContent-Type: application/octet-stream\r\n\r\n";

        String before =
                analysis.map(text -> head.apply("name=\"analysis\"; filename=\"analysis.yaml\"") + text + "\r\n")
                                .orElse("")
                        // As fields, which a server too old to know them refuses. It would ignore them in the query.
                        + flags.names()
                                .map(flag -> head.apply("name=\"" + flag + "\"") + "true\r\n")
                                .collect(Collectors.joining());
        List<BodyPublisher> parts = new ArrayList<>(List.of(BodyPublishers.ofString(before)));
        for (DataFile file : data) {
            // The name must not be able to end its header.
            String shown = file.name().replaceAll("[^\\p{L}\\p{N} ._()-]", "_");
            parts.add(BodyPublishers.ofString(head.apply("name=\"data\"; filename=\"" + shown + "\"")));
            parts.add(content(file.path()));
            parts.add(BodyPublishers.ofString("\r\n"));
        }
        parts.add(BodyPublishers.ofString("--" + boundary + "--\r\n"));
        return json(request(signed(path))
                .header("Content-Type", "multipart/form-data; boundary=" + boundary)
                .method(method, BodyPublishers.concat(parts.toArray(BodyPublisher[]::new))));
    }

    private static BodyPublisher content(Path file) {
        try {
            if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
                throw new FileNotFoundException();
            }
            return BodyPublishers.ofFile(file);
        } catch (FileNotFoundException missing) {
            throw new DataException(
                    "Cannot read " + Text.safe(file.toString()) + ": there is no such file, or you may not read it.",
                    missing);
        }
    }

    String signed(String path) {
        return path + "?sender=" + URLEncoder.encode(sender, UTF_8);
    }

    private static String path(String name) {
        return "/analyses/" + validName(name);
    }

    HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path));
        authorization.ifPresent(header -> request.header("Authorization", header));
        return request;
    }

    Reply json(HttpRequest.Builder request) {
        HttpResponse<String> response = send(request, BodyHandlers.ofString(UTF_8));
        return reply(response.statusCode(), response.body());
    }

    private Reply reply(int status, String body) {
        try {
            return new Reply(status, Json.parse(body));
        } catch (UncheckedIOException notJson) {
            if (status == HttpURLConnection.HTTP_ENTITY_TOO_LARGE) {
                return new Reply(
                        status,
                        Json.object()
                                .put(
                                        "error",
                                        "a proxy in front of tauflow refused the upload as too large; raise its limit (client_max_body_size in nginx), or gzip the file"));
            }
            throw new UnreachableException(
                    base + " answered with status " + status + ", but not as tauflow does", notJson);
        }
    }

    private <T> HttpResponse<T> send(HttpRequest.Builder request, HttpResponse.BodyHandler<T> handler) {
        try {
            return http.send(request.build(), handler);
        } catch (IOException failure) {
            throw new UnreachableException("no answer from " + base + "; is tauflow serve running there?", failure);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    /**
     * A file to upload.
     *
     * @param name what messages call it
     */
    public record DataFile(Path path, String name) {
        public static DataFile of(Path path) {
            return new DataFile(path, String.valueOf(path.getFileName()));
        }
    }

    public record Reply(int status, ObjectNode body) {
        /** The body of a success. A refusal becomes the error that the same fault gives on the command line. */
        public ObjectNode orThrow() {
            String error = body.path("error").asText().lines().map(Text::safe).collect(Collectors.joining("\n"));
            return switch (status) {
                case 200, 202 -> body;
                case 400, 401, 403, 404, 409 -> throw new UsageException(error);
                case 413, 422 -> throw new DataException(error);
                case 429, 503 -> throw new UnreachableException(error, new IOException("status " + status));
                default -> throw new IllegalStateException("the server failed (status " + status + "): " + error);
            };
        }
    }
}

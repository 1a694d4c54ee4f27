package tauflow.dataset.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.apache.avro.Schema;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/** A schema registry that the operator has named. It follows no redirect, so it reaches no other address. */
@Internal
public final class SchemaRegistry {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final HttpClient http = HttpClient.newBuilder()
            .connectTimeout(TIMEOUT)
            .version(HttpClient.Version.HTTP_1_1)
            .build();
    private final String base;
    private final Optional<String> login;

    /** @param login as user:password, for basic authentication */
    public SchemaRegistry(URI address, Optional<String> login) {
        base = address.toString().replaceFirst("/+$", "");
        this.login = login;
    }

    /**
     * The schema with an id.
     *
     * @throws DataException if there is no such Avro schema, so that the record is at fault
     * @throws UncheckedIOException if the registry does not say, so that the record must wait
     */
    Schema schema(int id) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(base + "/schemas/ids/" + id)).timeout(TIMEOUT);
        login.ifPresent(secret ->
                request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(secret.getBytes(UTF_8))));
        JsonNode reply;
        try {
            HttpResponse<byte[]> response = http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            if (response.statusCode() == HttpURLConnection.HTTP_NOT_FOUND) {
                throw new DataException("the schema registry has no schema with its id");
            }
            reply = response.statusCode() == HttpURLConnection.HTTP_OK
                    ? new ObjectMapper().readTree(response.body())
                    : MissingNode.getInstance();
            if (!reply.path("schema").isTextual()) {
                throw new IOException("status " + response.statusCode() + ", and no schema");
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    "the schema registry at " + base + " does not answer as one (" + Text.brief(failure.toString())
                            + ")",
                    failure);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
        try {
            return new Schema.Parser()
                    .setValidateDefaults(false)
                    .parse(reply.get("schema").asText());
        } catch (RuntimeException other) {
            throw new DataException("the schema with its id is not Avro, or refers to other schemas", other);
        }
    }
}

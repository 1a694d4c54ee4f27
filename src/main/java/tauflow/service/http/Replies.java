package tauflow.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import tauflow.results.Json;
import tauflow.service.HttpSettings;

/** The API's responses. Every error is {@code {"error": text}}. */
public final class Replies {
    private Replies() {}

    public static MutableHttpResponse<byte[]> json(JsonNode body) {
        return json(HttpStatus.OK, body);
    }

    static MutableHttpResponse<byte[]> json(HttpStatus status, JsonNode body) {
        return HttpResponse.<byte[]>status(status)
                .contentType(MediaType.APPLICATION_JSON)
                .body((Json.write(body) + "\n").getBytes(UTF_8));
    }

    static MutableHttpResponse<byte[]> of(ApiClient.Reply reply) {
        return json(HttpStatus.valueOf(reply.status()), reply.body());
    }

    public static MutableHttpResponse<byte[]> error(HttpStatus status, String message) {
        return json(status, Json.object().put("error", message));
    }

    static MutableHttpResponse<byte[]> tooLarge(HttpSettings settings) {
        return error(
                HttpStatus.REQUEST_ENTITY_TOO_LARGE,
                "the upload is over this server's limit of " + (settings.largestUpload() >> 20)
                        + " MiB (serve --max-upload); gzip the file, or keep only the columns in use");
    }
}

package tauflow.service.http;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpRequest;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Takes changes to analyses: here, or by passing them on. Each call may block. */
interface AnalysisChanges {
    ApiClient.Reply submit(
            String name, String analysis, List<ApiClient.DataFile> data, UploadFlags flags, Caller caller);

    ApiClient.Reply addRows(String name, ApiClient.DataFile data, UploadFlags flags, Caller caller);

    ApiClient.Reply undo(String name, OptionalInt position, Caller caller);

    ApiClient.Reply forget(String name, ForgetRequest request, Caller caller);

    ApiClient.Reply cancel(String name, Caller caller);

    ApiClient.Reply delete(String name, Caller caller);

    /** Who asks. The sender is what the client calls itself, and may be empty. */
    record Caller(Optional<String> authorization, String sender) {
        static Caller of(HttpRequest<?> request) {
            return new Caller(
                    request.getHeaders().getAuthorization(),
                    requireNonNullElse(request.getParameters().get("sender"), ""));
        }
    }
}

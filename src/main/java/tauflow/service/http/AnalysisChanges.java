package tauflow.service.http;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpRequest;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import tauflow.service.NamedToken;

/** Takes changes to analyses: here, or by passing them on. Each call may block. */
interface AnalysisChanges {
    ApiClient.Reply submit(
            String name, String analysis, List<ApiClient.DataFile> data, UploadFlags flags, Caller caller);

    ApiClient.Reply addRows(String name, List<ApiClient.DataFile> data, UploadFlags flags, Caller caller);

    ApiClient.Reply undo(String name, OptionalInt position, Caller caller);

    ApiClient.Reply forget(String name, ForgetRequest request, Caller caller);

    ApiClient.Reply cancel(String name, Caller caller);

    ApiClient.Reply pin(String name, int version, boolean keep, Caller caller);

    ApiClient.Reply delete(String name, Caller caller);

    /** Who asks. The sender is a named token's name, or else what the client calls itself, which may be empty. */
    record Caller(Optional<String> authorization, String sender, Optional<NamedToken> token) {
        boolean may(boolean write, String dataset) {
            return token.map(named -> named.may(write, dataset)).orElse(true);
        }

        static Caller of(HttpRequest<?> request) {
            Optional<NamedToken> token = AccessFilter.namedToken(request);
            return new Caller(
                    request.getHeaders().getAuthorization(),
                    token.map(NamedToken::name)
                            .orElse(requireNonNullElse(request.getParameters().get("sender"), "")),
                    token);
        }
    }
}

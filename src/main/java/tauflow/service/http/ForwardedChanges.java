package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import tauflow.error.UsageException;
import tauflow.service.HttpSettings;
import tauflow.service.http.AnalysisChanges.Caller;
import tauflow.service.http.ApiClient.DataFile;
import tauflow.service.http.ApiClient.Reply;

/** Passes changes on to an ingest service with the caller's own token, so a dashboard needs no right to write. */
@Singleton
@Requires(env = "dashboard", notEnv = "ingest")
final class ForwardedChanges implements AnalysisChanges {
    private final Optional<ApiClient> ingest;

    ForwardedChanges(HttpSettings settings) {
        ingest = settings.ingest().map(url -> new ApiClient(url, Optional.empty()));
    }

    @Override
    public Reply submit(String name, String analysis, List<DataFile> data, UploadFlags flags, Caller caller) {
        return as(caller).submit(name, analysis, data, flags);
    }

    @Override
    public Reply addRows(String name, List<DataFile> data, UploadFlags flags, Caller caller) {
        return as(caller).addRows(name, data, flags);
    }

    @Override
    public Reply cancel(String name, Caller caller) {
        return as(caller).cancel(name);
    }

    @Override
    public Reply delete(String name, Caller caller) {
        return as(caller).delete(name);
    }

    @Override
    public Reply undo(String name, OptionalInt position, Caller caller) {
        return as(caller).undo(name, position);
    }

    @Override
    public Reply forget(String name, ForgetRequest request, Caller caller) {
        return as(caller).forget(name, request);
    }

    @Override
    public Reply pin(String name, int version, boolean keep, Caller caller) {
        return as(caller).pin(name, version, keep);
    }

    ApiClient as(Caller caller) {
        return ingest.orElseThrow(() -> new UsageException(
                        "this dashboard only reads; send changes to the ingest service, or start it with --ingest-url"))
                .as(caller.authorization())
                .from(caller.sender());
    }
}

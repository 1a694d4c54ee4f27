package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.Optional;
import tauflow.error.UsageException;
import tauflow.service.HttpSettings;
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
    public Reply submit(String name, String analysis, DataFile data, Optional<String> authorization) {
        return as(authorization).submit(name, analysis, data);
    }

    @Override
    public Reply addRows(String name, DataFile data, Optional<String> authorization) {
        return as(authorization).addRows(name, data);
    }

    @Override
    public Reply cancel(String name, Optional<String> authorization) {
        return as(authorization).cancel(name);
    }

    @Override
    public Reply delete(String name, Optional<String> authorization) {
        return as(authorization).delete(name);
    }

    private ApiClient as(Optional<String> authorization) {
        return ingest.orElseThrow(() -> new UsageException(
                        "this dashboard only reads; send changes to the ingest service, or start it with --ingest-url"))
                .as(authorization);
    }
}

package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.OptionalInt;
import tauflow.service.http.AnalysisChanges.Caller;
import tauflow.service.http.ApiClient.Reply;

/** Passes requests about datasets on to an ingest service, as {@link ForwardedChanges} does for analyses. */
@Singleton
@Requires(env = "dashboard", notEnv = "ingest")
final class ForwardedDatasets implements DatasetChanges {
    private final ForwardedChanges forwarder;

    ForwardedDatasets(ForwardedChanges forwarder) {
        this.forwarder = forwarder;
    }

    private DatasetClient as(Caller caller) {
        return new DatasetClient(forwarder.as(caller));
    }

    @Override
    public Reply list(Caller caller) {
        return as(caller).list();
    }

    @Override
    public Reply show(String name, Caller caller) {
        return as(caller).show(name);
    }

    @Override
    public Reply define(String name, String definition, Caller caller) {
        return as(caller).define(name, definition);
    }

    @Override
    public Reply put(String name, String table, ApiClient.DataFile data, UploadFlags flags, Caller caller) {
        return as(caller).put(name, table, data, flags);
    }

    @Override
    public Reply replay(String name, String table, Caller caller) {
        return as(caller).replay(name, table);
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
    public Reply delete(String name, Caller caller) {
        return as(caller).delete(name);
    }
}

package tauflow.service.http;

import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import tauflow.api.Internal;
import tauflow.dataset.DatasetDefinition;
import tauflow.service.http.ApiClient.Reply;

/** The routes under {@code /datasets}, for a client. Each call blocks. */
@Internal
public record DatasetClient(ApiClient api) {
    public Reply list() {
        return api.json(api.request("/datasets"));
    }

    public Reply show(String name) {
        return api.json(api.request(path(name)));
    }

    public Reply define(String name, String definition) {
        return api.json(api.request(api.signed(path(name)))
                .header("Content-Type", "application/yaml")
                .PUT(BodyPublishers.ofString(definition)));
    }

    public Reply put(String name, String table, ApiClient.DataFile data, UploadFlags flags) {
        return api.upload("POST", path(name, table), Optional.empty(), List.of(data), flags);
    }

    public Reply replay(String name, String table) {
        return api.json(api.request(api.signed(path(name, table) + "/replay")).POST(BodyPublishers.noBody()));
    }

    public Reply undo(String name, OptionalInt position) {
        return api.undoAt(path(name), position);
    }

    public Reply forget(String name, ForgetRequest people) {
        return api.forgetAt(path(name), people);
    }

    public Reply delete(String name) {
        return api.json(api.request(path(name)).DELETE());
    }

    private static String path(String name) {
        return "/datasets/" + DatasetDefinition.validName(name, "dataset");
    }

    private static String path(String name, String table) {
        return path(name) + "/tables/" + DatasetDefinition.validName(table, "table");
    }
}

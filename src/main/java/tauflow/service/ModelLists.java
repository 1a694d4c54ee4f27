package tauflow.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import reactor.core.publisher.Mono;
import tauflow.api.Internal;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;

/** The lists, on the forests topic, of the stored models that each chain of a version uses. Ingest keeps what they name. */
@Internal
public final class ModelLists {
    private static final String PREFIX = "models-";

    private ModelLists() {}

    public static Mono<Void> put(BlobStore blobs, VersionId id, List<String> models) {
        byte[] list = String.join("\n", models).getBytes(UTF_8);
        return blobs.put(Topic.FORESTS, id, PREFIX + id.version() + "-" + BlobStore.labelOf(list), list);
    }

    /** The labels of all the models that some versions use, whichever version fitted them. */
    public static Mono<Set<String>> usedBy(BlobStore blobs, AnalysisId analysis, Set<Integer> versions) {
        return blobs.list(Topic.FORESTS, analysis)
                .map(chunks -> chunks.stream()
                        .filter(chunk -> chunk.label().startsWith(PREFIX) && versions.contains(chunk.version()))
                        .map(BlobStore.Listed::label)
                        .collect(Collectors.toSet()))
                .flatMap(lists -> blobs.getAll(Topic.FORESTS, analysis, lists))
                .map(lists -> lists.values().stream()
                        .flatMap(list -> new String(list.value(), UTF_8).lines())
                        .collect(Collectors.toSet()));
    }
}

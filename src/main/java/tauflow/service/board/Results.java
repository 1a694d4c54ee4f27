package tauflow.service.board;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.api.Internal;
import tauflow.error.DataException;
import tauflow.messaging.BlobStore;
import tauflow.messaging.TextLimits;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;
import tauflow.results.AnalysisSummary;
import tauflow.results.Description;
import tauflow.results.State;
import tauflow.results.SummaryJson;

/** Reads what is stored of a version on the public results topic. */
@Singleton
public final class Results {
    /** The one warning of a summary that was cut down to fit in a record. */
    public static final String ABRIDGED =
            "this summary is too large for a record, so most is left out; once complete, it is served whole over HTTP";

    private final BlobStore blobs;

    Results(BlobStore blobs) {
        this.blobs = blobs;
    }

    public Mono<Description> description(Version version) {
        if (version.submission().getDescription().isEmpty()) {
            return Mono.error(
                    version.shared()
                            ? new DataException(version.inputs().refusal())
                            : new IllegalStateException(
                                    "the rows that forget left cannot be analysed; add rows, or submit the analysis again"));
        }
        return blobs.require(
                        Topic.RESULTS,
                        version.id().analysis(),
                        version.submission().getDescription())
                .map(Description::fromBytes)
                // An earlier release stored any number of warnings.
                .map(stored -> stored.withWarnings(TextLimits.warnings(stored.warnings())));
    }

    /** {@code summary.json} as it stands. */
    public Mono<AnalysisSummary> summary(Version version) {
        return Mono.fromSupplier(version::summary)
                .subscribeOn(Schedulers.boundedElastic())
                .flatMap(summary ->
                        summary.state() == State.COMPLETE && summary.warnings().contains(ABRIDGED)
                                ? require(version.id(), summaryLabel(version.id()))
                                        .map(json -> SummaryJson.read(new String(json, UTF_8)))
                                : Mono.just(summary));
    }

    /** For a complete version's {@code summary.json} that is too large for a record. */
    public Mono<Void> storeSummary(VersionId id, byte[] json) {
        return blobs.put(Topic.RESULTS, id, summaryLabel(id), json);
    }

    public Mono<Void> storeDraws(VersionId id, byte[] csv) {
        return blobs.put(Topic.RESULTS, id, drawsLabel(id), csv);
    }

    /** A complete version's {@code draws.csv}. */
    public Mono<byte[]> draws(VersionId id) {
        return require(id, drawsLabel(id));
    }

    private Mono<byte[]> require(VersionId id, String label) {
        return blobs.getAll(Topic.RESULTS, id.analysis(), List.of(label))
                .flatMapIterable(Map::values)
                .map(BlobStore.Stored::value)
                .next()
                .switchIfEmpty(Mono.error(() ->
                        new IllegalStateException(label + " of " + id.name() + " is missing from the results topic")));
    }

    private static String summaryLabel(VersionId id) {
        return "summary-" + id.version() + ".json";
    }

    @Internal
    public static String drawsLabel(VersionId id) {
        return "draws-" + id.version() + ".csv";
    }
}

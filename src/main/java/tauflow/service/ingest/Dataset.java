package tauflow.service.ingest;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Analysis;
import tauflow.avro.Chunk;
import tauflow.avro.Revision;
import tauflow.avro.Undo;
import tauflow.cohort.Cohort;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.merge.ForgottenPeople;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.input.TableBytes;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Records;
import tauflow.messaging.Topic;
import tauflow.results.Description;
import tauflow.service.board.DatasetHead;

/** What an analysis has stored as of its last revision, which includes the rows of a private dataset. Its methods read Kafka, and block. */
final class Dataset {
    private final AnalysisId id;
    private final @Nullable DatasetHead head;
    private final BlobStore blobs;

    /** @param head null before the first upload */
    Dataset(AnalysisId id, @Nullable DatasetHead head, BlobStore blobs) {
        this.id = id;
        this.head = head;
        this.blobs = blobs;
    }

    AnalysisId id() {
        return id;
    }

    boolean exists() {
        return head != null;
    }

    int position() {
        return head == null ? 0 : head.position();
    }

    DatasetHead head() {
        if (head == null) {
            throw new NoSuchAnalysisException(Text.quote(id.name()));
        }
        return head;
    }

    /** One of the last revision's labels; empty before the first upload. */
    String label(Function<Revision, String> which) {
        return head == null ? "" : which.apply(head.revision());
    }

    Analysis analysis() {
        return head().latest().analysis();
    }

    Table rows() {
        return table(head().revision().getSource());
    }

    Table table(String label) {
        return TableBytes.decode(read(Topic.SOURCES, label));
    }

    Cohort cohort(String label) {
        return Records.cohort(read(Topic.COHORTS, label));
    }

    /** An analysis stays with its dataset, as rights and erasures follow that. */
    void requireSameDataset(@Nullable String shared) {
        if (head != null
                && !Objects.equals(
                        shared, head.latest().shared() ? head.latest().dataset() : null)) {
            throw new UsageException(id.name()
                    + (head.latest().shared()
                            ? " follows the dataset " + head.latest().dataset()
                            : " has data of its own")
                    + ", and cannot change to other data. Give the analysis another name, or delete it first.");
        }
    }

    ForgottenPeople forgotten() {
        String label = label(Revision::getForgotten);
        return new ForgottenPeople(label.isEmpty() ? new byte[0] : read(Topic.SOURCES, label));
    }

    Optional<Undo> undo() {
        return Optional.ofNullable(head).map(last -> last.revision().getUndo());
    }

    /** What an undo of the next upload would bring back. */
    Optional<Undo> undoOfNext(String file) {
        return Optional.ofNullable(head)
                .map(last -> new Undo(
                        position() + 1,
                        file,
                        last.latest().id().version(),
                        last.revision().getSource()));
    }

    Optional<Description> description() {
        return ifIntact(() ->
                Description.fromBytes(read(Topic.RESULTS, head().revision().getDescription())));
    }

    /** Empty if there is no dataset yet, or what it stored is damaged: submitting again must be able to repair that. */
    <T> Optional<T> ifIntact(Supplier<T> reading) {
        try {
            return exists() ? Optional.of(reading.get()) : Optional.empty();
        } catch (IllegalStateException | UncheckedIOException | DataException damaged) {
            return Optional.empty();
        }
    }

    private byte[] read(Topic<Chunk> topic, String label) {
        return requireNonNull(blobs.require(topic, id, label).block());
    }
}

package tauflow.messaging;

import java.time.Duration;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import tauflow.api.Internal;
import tauflow.avro.AnalysisEvent;
import tauflow.avro.Chunk;
import tauflow.avro.DeadLetter;
import tauflow.avro.Draw;
import tauflow.avro.DrawSeries;
import tauflow.avro.Effect;
import tauflow.avro.FitTask;
import tauflow.avro.Notice;
import tauflow.avro.Revision;
import tauflow.avro.Summary;

/**
 * A topic, its record type and how long it keeps things. Every key starts with {@code name/generation/}, which is how
 * a deleted analysis's records are found.
 */
public record Topic<T extends SpecificRecord>(
        String name, Codec<T> codec, Retention retention, boolean singlePartition) {
    /** One partition, as the order of its records decides between two uploads of the same version. */
    public static final Topic<AnalysisEvent> ANALYSES =
            new Topic<>("analyses", Codec.of(AnalysisEvent.getClassSchema()), Retention.UNTIL_DELETED, true);

    /** The same topic, with every field of the records that format 3 writes there. */
    @Internal
    public static final Topic<Revision> REVISIONS =
            new Topic<>(ANALYSES.name(), Codec.of(Revision.getClassSchema()), Retention.UNTIL_DELETED, true);

    public static final Topic<Chunk> SOURCES = kept("sources", Codec.CHUNK);
    public static final Topic<Chunk> COHORTS = kept("cohorts", Codec.CHUNK);
    public static final Topic<Chunk> FORESTS = kept("forests", Codec.CHUNK);
    public static final Topic<Chunk> RESULTS = kept("results", Codec.CHUNK);
    public static final Topic<FitTask> FIT_TASKS = kept("fit-tasks", Codec.of(FitTask.getClassSchema()));
    public static final Topic<Draw> DRAWS =
            new Topic<>("draws", Codec.of(Draw.getClassSchema()), Retention.IN_FLIGHT, false);
    public static final Topic<Effect> EFFECTS = kept("effects", Codec.of(Effect.getClassSchema()));
    public static final Topic<DrawSeries> SERIES = kept("series", Codec.of(DrawSeries.getClassSchema()));
    public static final Topic<Notice> NOTICES =
            new Topic<>("notices", Codec.of(Notice.getClassSchema()), Retention.IN_FLIGHT, true);
    public static final Topic<Summary> SUMMARIES = kept("summaries", Codec.of(Summary.getClassSchema()));
    public static final Topic<DeadLetter> DEAD_LETTERS =
            new Topic<>("dead-letters", Codec.of(DeadLetter.getClassSchema()), Retention.UNTIL_DELETED, true);

    public static final List<Topic<?>> ALL = List.of(
            ANALYSES,
            SOURCES,
            COHORTS,
            FORESTS,
            RESULTS,
            FIT_TASKS,
            DRAWS,
            EFFECTS,
            SERIES,
            NOTICES,
            SUMMARIES,
            DEAD_LETTERS);

    /** Those that programs other than tauflow are meant to read. Their schemas never change. */
    public static final List<Topic<?>> FOR_SUBSCRIBERS = List.of(SUMMARIES, EFFECTS, SERIES);

    private static <T extends SpecificRecord> Topic<T> kept(String name, Codec<T> codec) {
        return new Topic<>(name, codec, Retention.UNTIL_DELETED, false);
    }

    public enum Retention {
        /** Compacted, with no time limit. */
        UNTIL_DELETED,
        /** For an hour or a gigabyte a partition. Whatever is lost that way, its sender sends again. */
        IN_FLIGHT;

        /** How long a record in flight is kept. */
        public static final Duration IN_FLIGHT_AGE = Duration.ofHours(1);

        /** A segment this old is closed by the next record. Only closed segments are compacted or dropped. */
        public static final Duration SEGMENT_AGE = Duration.ofMinutes(10);
    }
}

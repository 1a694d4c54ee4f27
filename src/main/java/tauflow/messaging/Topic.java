package tauflow.messaging;

import java.time.Duration;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import tauflow.api.Internal;
import tauflow.avro.AnalysisEvent;
import tauflow.avro.AnswerRow;
import tauflow.avro.Chunk;
import tauflow.avro.DatasetRecord;
import tauflow.avro.DeadLetter;
import tauflow.avro.Draw;
import tauflow.avro.DrawSeries;
import tauflow.avro.DrawShare;
import tauflow.avro.Effect;
import tauflow.avro.EstimateRow;
import tauflow.avro.FitShare;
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

    /** The same two topics, for records that may hold only a share of a chain's models. */
    @Internal
    public static final Topic<FitShare> FIT_SHARES = kept(FIT_TASKS.name(), Codec.of(FitShare.getClassSchema()));

    @Internal
    public static final Topic<DrawShare> DRAW_SHARES =
            new Topic<>(DRAWS.name(), Codec.of(DrawShare.getClassSchema()), Retention.IN_FLIGHT, false);

    public static final Topic<Effect> EFFECTS = kept("effects", Codec.of(Effect.getClassSchema()));
    public static final Topic<DrawSeries> SERIES = kept("series", Codec.of(DrawSeries.getClassSchema()));
    public static final Topic<Notice> NOTICES =
            new Topic<>("notices", Codec.of(Notice.getClassSchema()), Retention.IN_FLIGHT, true);
    public static final Topic<Summary> SUMMARIES = kept("summaries", Codec.of(Summary.getClassSchema()));
    public static final Topic<DeadLetter> DEAD_LETTERS =
            new Topic<>("dead-letters", Codec.of(DeadLetter.getClassSchema()), Retention.UNTIL_DELETED, true);

    @Internal
    public static final Topic<DatasetRecord> DATASETS =
            new Topic<>("datasets", Codec.of(DatasetRecord.getClassSchema()), Retention.UNTIL_DELETED, true);

    /** Takes the place of effects for a version whose draws may be thinned, as a tombstone there would read as a deleted analysis. */
    @Internal
    public static final Topic<Effect> RECENT_EFFECTS =
            new Topic<>("recent-effects", EFFECTS.codec(), Retention.RECENT, false);

    @Internal
    public static final Topic<DrawSeries> RECENT_SERIES =
            new Topic<>("recent-series", SERIES.codec(), Retention.RECENT, false);

    @Internal
    public static final Topic<AnswerRow> ANSWERS = kept("answers", Codec.connectJson(AnswerRow::new));

    @Internal
    public static final Topic<EstimateRow> ESTIMATES = kept("estimates", Codec.connectJson(EstimateRow::new));

    /** Those of shared datasets and of JSON subscribers. A run on a temporary broker has no use for them, and their keys are their own. */
    @Internal
    public static final List<Topic<?>> FOR_SERVERS =
            List.of(DATASETS, RECENT_EFFECTS, RECENT_SERIES, ANSWERS, ESTIMATES);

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
            DEAD_LETTERS,
            DATASETS,
            RECENT_EFFECTS,
            RECENT_SERIES,
            ANSWERS,
            ESTIMATES);

    /** Those that programs other than tauflow are meant to read. Their schemas never change. */
    public static final List<Topic<?>> FOR_SUBSCRIBERS = List.of(SUMMARIES, EFFECTS, SERIES);

    private static <T extends SpecificRecord> Topic<T> kept(String name, Codec<T> codec) {
        return new Topic<>(name, codec, Retention.UNTIL_DELETED, false);
    }

    public enum Retention {
        /** Compacted, with no time limit. */
        UNTIL_DELETED,
        /** For an hour or a gigabyte a partition. Whatever is lost that way, its sender sends again. */
        IN_FLIGHT,
        /** For two days, which is as long as a version that was interrupted can wait to be taken up. */
        @Internal
        RECENT;

        /** How long a record in flight is kept. */
        public static final Duration IN_FLIGHT_AGE = Duration.ofHours(1);

        /** For how long records are kept, where there is a limit. */
        @Internal
        public Duration age() {
            return this == RECENT ? Duration.ofDays(2) : IN_FLIGHT_AGE;
        }

        /** A segment this old is closed by the next record. Only closed segments are compacted or dropped. */
        public static final Duration SEGMENT_AGE = Duration.ofMinutes(10);
    }
}

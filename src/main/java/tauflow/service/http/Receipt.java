package tauflow.service.http;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.platform.Platform;
import tauflow.results.Changes;

/**
 * The reply to a change. Only a change to the rows has the fields from {@code created} to {@code changes}.
 *
 * @param version null for a deletion
 * @param message what happened, in words
 * @param created false where the change makes no difference to any version, and for a dry run
 * @param queued whether the version waits for its turn
 * @param erasure only after {@code forget} and {@code delete}
 */
@Internal
public record Receipt(
        String name,
        @Nullable Integer version,
        String state,
        @Nullable String message,
        @Nullable Boolean created,
        @Nullable Boolean queued,
        @Nullable Flow cohort,
        @Nullable List<String> warnings,
        @Nullable List<String> ignoredColumns,
        Changes.@Nullable Counts changes,
        @Nullable Erasure erasure) {

    /** The state of a receipt for which nothing was stored. */
    public static final String DRY_RUN = "dry_run";

    static Receipt of(String name, @Nullable Integer version, String state, String message, @Nullable Erasure erasure) {
        return new Receipt(name, version, state, message, null, null, null, null, null, null, erasure);
    }

    /**
     * What was erased, and what was not.
     *
     * @param offDiskBy null where the topics' settings set no limit, or may not be read
     * @param conditions on which that time holds
     */
    public record Erasure(String removed, @Nullable String offDiskBy, String conditions, List<String> notReached) {
        private static final List<String> OUTSIDE = List.of(
                "the files and databases that the rows came from",
                "backups and snapshots of Kafka's disks, and freed blocks that have yet to be overwritten",
                "results that were downloaded, or read by a subscriber");

        /** After {@code forget}. */
        static Erasure ofPeople(int rows, Optional<Duration> time, List<String> kept) {
            return of(
                    Text.count(rows, "row", "rows")
                            + ", and every stored table, cohort and model that held those people",
                    time,
                    Stream.concat(
                                    Stream.of(
                                            "earlier versions' summaries and draws of the effect; comparing one with the next can show something of those who were removed",
                                            "a keyed hash of each id, which keeps their rows from coming back"),
                                    kept.stream())
                            .toList());
        }

        static Erasure of(String removed, Optional<Duration> time, List<String> kept) {
            String conditions = time.isEmpty()
                    ? "No time can be given, as the topics' settings set no limit or may not be read; tauflow kafka-setup prints settings that do."
                    : "That counts only time in which the broker and ingest are up."
                            + (Platform.windows()
                                    ? " The embedded broker on Windows removes records only when it next stops or starts."
                                    : "");
            return new Erasure(
                    removed,
                    time.map(left -> Instant.now()
                                    .plus(left)
                                    .truncatedTo(ChronoUnit.SECONDS)
                                    .toString())
                            .orElse(null),
                    conditions,
                    Stream.concat(kept.stream(), OUTSIDE.stream()).toList());
        }
    }
}

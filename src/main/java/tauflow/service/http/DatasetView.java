package tauflow.service.http;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.avro.SharedPosition;
import tauflow.dataset.DatasetDefinition;
import tauflow.service.board.DatasetHead;
import tauflow.service.ingest.shared.DatasetState;
import tauflow.service.ingest.shared.TableState;

/**
 * How a shared dataset stands. It holds no row.
 *
 * @param waiting why no version is made of it now; null if they are
 * @param stopped whether that is because its topics cannot be read
 * @param changes the last of them, oldest first
 */
@Internal
public record DatasetView(
        String name,
        int position,
        List<String> id,
        @Nullable String waiting,
        boolean stopped,
        Map<String, TableView> tables,
        List<DatasetState.Change> changes,
        List<Follower> analyses) {
    /**
     * One table.
     *
     * @param setAside how many of its topic's records could not be read
     * @param lag how many are still to be read; null if the topic cannot be seen
     */
    public record TableView(
            List<String> key,
            @Nullable String topic,
            int rows,
            long setAside,
            @Nullable Long lag,
            List<TableState.SetAside> lastSetAside,
            List<String> warnings) {}

    /**
     * An analysis on it, with its latest version.
     *
     * @param position the last at which it has looked
     * @param note why that look made no complete version, if it is known
     */
    public record Follower(
            String name,
            int version,
            String state,
            int position,
            @Nullable String note) {
        static Follower of(DatasetHead head) {
            SharedPosition look = requireNonNull(head.lastLook().getShared());
            return new Follower(
                    head.latest().id().name(),
                    head.latest().id().version(),
                    head.queued() ? "queued" : head.latest().state().label(),
                    look.getPosition(),
                    look.getNote().isEmpty() ? null : look.getNote());
        }
    }

    static DatasetView of(DatasetState state, Map<String, Long> lags, List<Follower> analyses) {
        Map<String, TableView> tables = new LinkedHashMap<>();
        for (DatasetDefinition.TableDefinition table : state.definition().tables()) {
            TableState own = state.table(table.name());
            tables.put(
                    table.name(),
                    new TableView(
                            table.key(),
                            table.topic(),
                            own.rows(),
                            own.setAside(),
                            lags.get(table.name()),
                            own.lastSetAside(),
                            own.warnings()));
        }
        return new DatasetView(
                state.definition().name(),
                state.position(),
                state.definition().id(),
                state.holdUp().orElse(null),
                state.stopped().isPresent(),
                tables,
                state.changes(),
                analyses);
    }
}

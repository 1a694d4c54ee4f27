package tauflow.service.ingest.shared;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;
import tauflow.service.Gauges;
import tauflow.service.ServerDuty;

/** How each shared dataset stands, for Prometheus. */
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
final class DatasetGauges implements Gauges {
    private final DatasetLog log;

    DatasetGauges(DatasetLog log) {
        this.log = log;
    }

    @Override
    public void update(MeterRegistry metrics) {
        List<DatasetState> all = log.all();
        Function<DatasetState, Tags> tags = state -> Tags.of("dataset", state.definition.name());
        Gauges.set(
                metrics,
                "tauflow.dataset.rows",
                "Rows in all its tables",
                all,
                tags,
                state -> state.tables.values().stream()
                        .mapToLong(TableState::rows)
                        .sum());
        Gauges.set(
                metrics,
                "tauflow.dataset.stopped",
                "Whether its topics cannot be read",
                all,
                tags,
                state -> state.stopped.isEmpty() ? 0 : 1);
    }
}

package tauflow.service;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import tauflow.api.Internal;

/** What this process has done since it started. */
@Singleton
public final class Counters {
    private final Map<Count, LongAdder> counts = new EnumMap<>(Count.class);

    Counters() {
        Arrays.stream(Count.values()).forEach(count -> counts.put(count, new LongAdder()));
    }

    public void add(Count count, long amount) {
        requireNonNull(counts.get(count)).add(amount);
    }

    public long get(Count count) {
        return requireNonNull(counts.get(count)).sum();
    }

    public enum Count {
        DRAWS_FITTED("Posterior draws sent to be simulated"),
        DRAW_BYTES("Bytes of models in those draws"),
        DRAWS_RESENT("Draws sent again after a stall"),
        DRAWS_SIMULATED("Draws simulated"),
        DRAWS_AGGREGATED("Distinct draws taken into a summary"),
        MODELS_FITTED("Chains of models sampled"),
        MODELS_REUSED("Chains of models read back from an earlier version"),
        VERSIONS_COMPLETED("Versions completed"),
        VERSIONS_FAILED("Versions that failed"),
        RECORDS_SET_ASIDE("Records that could not be decoded"),
        @Internal
        FEED_RECORDS("Records read from the topics of datasets"),
        @Internal
        DATASET_BYTES_READ("Bytes of stored rows read back from Kafka");

        private final String help;

        Count(String help) {
            this.help = help;
        }

        public String help() {
            return help;
        }
    }
}

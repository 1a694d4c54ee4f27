package tauflow.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/** Gauges whose label sets change, such as one for each analysis. */
@Internal
public interface Gauges {
    /** Brings them up to date before a scrape. It may block. */
    void update(MeterRegistry metrics);

    /** Replaces a gauge's rows. An item whose value is null has none. */
    static <T> void set(
            MeterRegistry metrics,
            String name,
            String help,
            List<T> items,
            Function<T, Tags> tags,
            Function<T, @Nullable Number> value) {
        metrics.find(name).gauges().forEach(metrics::remove);
        for (T item : items) {
            Number number = value.apply(item);
            if (number != null) {
                Gauge.builder(name, () -> number)
                        .tags(tags.apply(item))
                        .description(help)
                        .register(metrics);
            }
        }
    }
}

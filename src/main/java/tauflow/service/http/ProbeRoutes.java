package tauflow.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tauflow.messaging.Cluster;
import tauflow.service.Counters;
import tauflow.service.Gauges;
import tauflow.service.Stage;
import tauflow.service.board.Registry;

/** Probes, metrics and the API's description, which every role serves. */
@Controller
@ExecuteOn(TaskExecutors.IO)
final class ProbeRoutes {
    private static final Logger LOG = LoggerFactory.getLogger(ProbeRoutes.class);

    private final Cluster cluster;
    private final Registry registry;
    private final List<Stage<?>> stages;
    private final List<Gauges> gauges;
    private final PrometheusMeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    ProbeRoutes(Cluster cluster, Registry registry, List<Stage<?>> stages, Counters counters, List<Gauges> gauges) {
        this.gauges = gauges;
        this.cluster = cluster;
        this.registry = registry;
        this.stages = stages;
        for (Counters.Count count : Counters.Count.values()) {
            FunctionCounter.builder("tauflow." + count.name().toLowerCase(Locale.ROOT), counters, all ->
                            (double) all.get(count))
                    .description(count.help())
                    .register(metrics);
        }
        for (Stage<?> stage : stages) {
            Gauge.builder("tauflow.lag", () -> stage.subscription().lag())
                    .tag("role", stage.role().label())
                    .description("Records of this process's partitions that are not yet acknowledged")
                    .register(metrics);
        }
        Gauge.builder("tauflow.kafka.up", () -> cluster.reachable() ? 1 : 0)
                .description("Whether every partition that this process uses can be written")
                .register(metrics);
        Gauge.builder(
                        "tauflow.versions.running",
                        () -> registry.unfinished().stream()
                                .filter(version -> !version.queued())
                                .count())
                .description("Versions that have started and not ended, in the whole cluster")
                .register(metrics);
        new JvmMemoryMetrics().bindTo(metrics);
    }

    /** Up when Kafka takes records, the registry has been read, and each role has joined its group. */
    @Get(uris = {"/health", "/health/readiness"})
    HttpResponse<Health> ready() {
        boolean kafka = cluster.reachable();
        boolean up = kafka
                && registry.ready()
                && stages.stream().allMatch(stage -> stage.subscription().joined());
        return HttpResponse.status(up ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
                .body(new Health(up ? "UP" : "DOWN", kafka ? "UP" : "DOWN"));
    }

    @Get("/health/liveness")
    HttpResponse<Health> live() {
        Optional<String> fault = Liveness.fault(cluster);
        fault.ifPresent(reason -> LOG.warn("this process cannot answer: {}", reason));
        return HttpResponse.status(fault.isEmpty() ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
                .body(new Health(fault.isEmpty() ? "UP" : "DOWN", null));
    }

    @Get(value = "/prometheus", produces = MediaType.ALL)
    synchronized HttpResponse<?> prometheus() {
        gauges.forEach(some -> some.update(metrics));
        return HttpResponse.ok(metrics.scrape().getBytes(UTF_8))
                .contentType("text/plain; version=0.0.4; charset=utf-8");
    }

    @Get(value = "/openapi.yaml", produces = MediaType.ALL)
    HttpResponse<?> description() throws IOException {
        try (InputStream yaml = requireNonNull(ProbeRoutes.class.getResourceAsStream("openapi.yaml"))) {
            return HttpResponse.ok(yaml.readAllBytes()).contentType("application/yaml; charset=utf-8");
        }
    }

    record Health(String status, @Nullable String kafka) {}
}

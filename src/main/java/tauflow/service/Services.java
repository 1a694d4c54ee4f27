package tauflow.service;

import static java.util.Objects.requireNonNull;

import io.micronaut.context.ApplicationContext;
import io.micronaut.http.server.exceptions.ServerStartupException;
import io.micronaut.runtime.server.EmbeddedServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.error.UsageException;
import tauflow.messaging.Cluster;
import tauflow.messaging.Connection;
import tauflow.messaging.Topic;
import tauflow.messaging.broker.StateFolder;

/** The services of one process, in a Micronaut context with an environment for each role. */
public final class Services implements AutoCloseable {
    private final ApplicationContext context;
    private final Set<Role> roles;
    private final boolean lasting;
    private final @Nullable StateFolder uploads;
    private final @Nullable HttpSettings http;
    private final List<Stage<?>> stages = new ArrayList<>();
    private @Nullable Cluster cluster;

    /**
     * Starts Micronaut, which needs no Kafka and so can overlap with a broker's start.
     *
     * @param http where to serve HTTP, if at all
     */
    public Services(Set<Role> roles, Options options, @Nullable HttpSettings http) {
        this(roles, options, http, FeedPolicy.NONE);
    }

    @Internal
    public Services(Set<Role> roles, Options options, @Nullable HttpSettings http, FeedPolicy feeds) {
        this.roles = roles;
        lasting = http != null || options.keepModels();
        this.http = http;
        uploads = http == null ? null : StateFolder.temporary();
        context = ApplicationContext.builder()
                .environments(Stream.concat(
                                roles.stream().map(Role::label),
                                Stream.ofNullable(http == null ? null : ServerDuty.SERVER))
                        .toArray(String[]::new))
                // Looking for a cloud would call its metadata address, and no stray variable or file may reconfigure
                // the server.
                .deduceEnvironment(false)
                .deduceCloudEnvironment(false)
                .enableDefaultPropertySources(false)
                .banner(false)
                .properties(http == null || uploads == null ? Map.of() : serverProperties(http, uploads.path()))
                .singletons(
                        http == null || uploads == null
                                ? new Object[] {options}
                                : new Object[] {options, http, feeds, new UploadFolder(uploads.path())})
                .start();
    }

    private static Map<String, Object> serverProperties(HttpSettings http, Path uploads) {
        Map<String, Object> properties = new HashMap<>(Map.of(
                "micronaut.server.host", http.host(),
                "micronaut.server.port", http.port(),
                "micronaut.server.max-request-size", http.largestUpload(),
                "micronaut.server.multipart.max-file-size", http.largestUpload(),
                // AccessFilter checks Origin. Micronaut's own check would refuse a proxy's name, with no reason given.
                "micronaut.server.cors.localhost-pass-through", true,
                "micronaut.server.multipart.mixed", true,
                "micronaut.server.multipart.threshold", 1 << 20,
                "micronaut.server.multipart.location", uploads.toString(),
                "micronaut.netty.event-loops.default.num-threads", 2));
        // Taking in a large upload leaves its connection quiet for long.
        Stream.of("idle", "read-idle", "write-idle")
                .forEach(kind -> properties.put("micronaut.server." + kind + "-timeout", "1h"));
        return properties;
    }

    /** Connects to Kafka, and starts each role's chain and the HTTP server. */
    public void connect(Connection connection) {
        cluster = Cluster.connect(
                connection,
                roles.stream()
                        .flatMap(role -> role.topics().stream())
                        .filter(topic -> lasting || !Topic.FOR_SERVERS.contains(topic))
                        .distinct()
                        .toList());
        context.registerSingleton(Cluster.class, cluster);
        for (Stage<?> stage : context.getBeansOfType(Stage.class)) {
            stage.start();
            stages.add(stage);
        }
        if (http != null) {
            try {
                bean(EmbeddedServer.class).start();
            } catch (ServerStartupException failure) {
                throw new UsageException(
                        "cannot listen on " + http + "; if that port is in use, choose another with --port", failure);
            }
        }
    }

    /** What an operator should know of the cluster's settings. */
    public List<String> warnings() {
        return requireNonNull(cluster).warnings();
    }

    /** The HTTP server's address. */
    public String url() {
        String host = requireNonNull(http).host();
        return "http://" + (host.matches("[0-9a-fA-F:]*:.*") ? "[" + host + "]" : host) + ":"
                + bean(EmbeddedServer.class).getPort();
    }

    List<Stage<?>> stages() {
        return stages;
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    /** Completes with the first failure that leaves this process unable to work. */
    public CompletableFuture<Throwable> fatal() {
        return requireNonNull(cluster).fatal();
    }

    @Override
    public void close() {
        // Together, as each waits for its group; and first, as they use the other beans.
        CompletableFuture.allOf(stages.stream()
                        .map(stage -> CompletableFuture.runAsync(stage::close, task -> new Thread(task).start()))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
        context.close();
        if (uploads != null) {
            uploads.close();
        }
        if (cluster != null) {
            cluster.close();
        }
    }
}

package tauflow.cli.server;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.api.Internal;
import tauflow.cli.options.Flags;
import tauflow.cli.pipeline.Background;
import tauflow.cli.pipeline.Broker;
import tauflow.cli.pipeline.Lifetime;
import tauflow.cli.pipeline.PipelineFlags;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.messaging.broker.EmbeddedBroker;
import tauflow.platform.Platform;
import tauflow.service.FeedPolicy;
import tauflow.service.HttpSettings;
import tauflow.service.Options;
import tauflow.service.Role;
import tauflow.service.Services;
import tauflow.service.http.ApiClient;

/** Stays up as some or all of the services. */
@Command(name = "serve", description = "Stays up, so that analyses can be submitted, watched and given new waves.")
@Internal
public final class ServeCommand implements Runnable {
    private static final String BROKER = "broker";
    private static final int BROKER_PORT = 9092;

    @Mixin
    private final PipelineFlags pipeline = new PipelineFlags();

    @Option(
            names = "--role",
            split = ",",
            paramLabel = "ROLE",
            defaultValue = "${env:TAUFLOW_ROLE}",
            description =
                    "Some of ingest, fit, simulate, aggregate, dashboard and broker (default: all that are needed).")
    private @Nullable List<String> roleNames;

    @Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "${env:TAUFLOW_PORT}",
            description = "For HTTP; 0 for any free one (default: 8080 with ingest or dashboard, else 0).")
    private @Nullable Integer port;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            defaultValue = "${env:TAUFLOW_HOST:-" + HttpSettings.LOOPBACK + "}",
            description = "To listen on. Any but loopback needs TAUFLOW_WRITE_TOKEN or TAUFLOW_READ_TOKEN.")
    private String host = HttpSettings.LOOPBACK;

    @Option(
            names = "--allow-host",
            split = ",",
            paramLabel = "NAME",
            defaultValue = "${env:TAUFLOW_ALLOW_HOST}",
            description = "Names by which the server may be asked for, as through a proxy.")
    private @Nullable List<String> allowedHosts;

    @Option(
            names = "--ingest-url",
            paramLabel = "URL",
            defaultValue = "${env:TAUFLOW_INGEST_URL}",
            description = "Where a dashboard without the ingest role sends uploads.")
    private @Nullable String ingestUrl;

    @Option(
            names = "--max-upload",
            paramLabel = "MIB",
            defaultValue = "${env:TAUFLOW_MAX_UPLOAD}",
            description = "The largest upload, in MiB (default: 4096).")
    private @Nullable Integer maxUpload;

    @Option(
            names = "--broker-port",
            paramLabel = "N",
            defaultValue = "${env:TAUFLOW_BROKER_PORT}",
            description = "The embedded broker's (default: 9092 with --role broker, else any free one).")
    private @Nullable Integer brokerPort;

    @Option(
            names = "--tokens",
            paramLabel = "FILE",
            defaultValue = "${env:TAUFLOW_TOKENS}",
            description = "Named tokens, each with the datasets that it may read and write.")
    private @Nullable Path tokens;

    @Mixin
    private final FeedFlags feedFlags = new FeedFlags();

    @Override
    public void run() {
        pipeline.setUpLogs("info");
        boolean brokerRole = roleNames != null && roleNames.contains(BROKER);
        Set<Role> roles = roles();
        boolean outside = pipeline.kafka().outside().isPresent();
        if (outside && (brokerRole || brokerPort != null)) {
            throw new UsageException("--role broker and --broker-port start a broker, so they cannot go with --kafka");
        }
        if (!outside && !brokerRole && !roles.containsAll(Role.PIPELINE)) {
            throw new UsageException(
                    "these roles need the others, through a shared broker: pass --kafka and --kafka-config, or add the role broker");
        }
        HttpSettings http = http(roles);
        FeedPolicy feeds = feedFlags.policy(!outside);
        Options options = Options.of(pipeline.threads(), true);
        // Analyses must outlive the process, so serve never uses a temporary folder.
        Path state = pipeline.kafka().state().orElseGet(Platform::stateFolder);
        try (Lifetime lifetime = new Lifetime()) {
            Broker broker = new Broker(
                    pipeline.kafka(),
                    Optional.of(state),
                    Flags.port("--broker-port", Objects.requireNonNullElse(brokerPort, brokerRole ? BROKER_PORT : 0)),
                    brokerRole,
                    lifetime);
            if (!roles.isEmpty()) {
                Services services = lifetime.open(() -> new Services(roles, options, http, feeds), Services::close);
                services.connect(broker.await());
                services.warnings().forEach(warning -> System.err.println("Warning: " + warning));
                CompletableFuture<?> unused = services.fatal().thenAccept(broker.fatal()::complete);
                System.err.println("tauflow is serving "
                        + roles.stream().map(Role::label).collect(Collectors.joining(", ")) + " at " + services.url());
            }
            if (!outside) {
                System.err.println("The broker is at " + broker.await().servers() + ", for clients with --kafka-config "
                        + Text.safe(state.resolve(EmbeddedBroker.CLIENT_FILE).toString()));
            }
            throw Background.unchecked(broker.fatal().join());
        }
    }

    private Set<Role> roles() {
        if (roleNames == null) {
            return EnumSet.allOf(Role.class);
        }
        List<String> known = Stream.concat(Arrays.stream(Role.values()).map(Role::label), Stream.of(BROKER))
                .toList();
        for (String name : roleNames) {
            if (!known.contains(name)) {
                throw new UsageException("--role: there is no role " + Text.quote(name) + "; did you mean "
                        + Text.nearest(name, known).orElseThrow() + "?");
            }
        }
        List<String> names = roleNames;
        return Arrays.stream(Role.values())
                .filter(role -> names.contains(role.label()))
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Role.class)));
    }

    private HttpSettings http(Set<Role> roles) {
        boolean api = roles.contains(Role.INGEST) || roles.contains(Role.DASHBOARD);
        return new HttpSettings(
                host,
                Flags.port("--port", Objects.requireNonNullElse(port, api ? HttpSettings.DEFAULT_PORT : 0)),
                Tokens.named("TAUFLOW_READ_TOKEN"),
                Tokens.named("TAUFLOW_WRITE_TOKEN"),
                allowedHosts == null ? Set.of() : Set.copyOf(allowedHosts),
                Optional.ofNullable(ingestUrl).map(url -> ApiClient.address("--ingest-url", url)),
                maxUpload == null
                        ? HttpSettings.LARGEST_UPLOAD
                        : (long) Flags.atLeast("--max-upload", maxUpload, 1) << 20,
                tokens == null ? List.of() : Tokens.byDataset(tokens));
    }
}

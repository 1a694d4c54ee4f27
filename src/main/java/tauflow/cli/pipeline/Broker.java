package tauflow.cli.pipeline;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import tauflow.api.Internal;
import tauflow.messaging.Connection;
import tauflow.messaging.broker.EmbeddedBroker;
import tauflow.messaging.broker.StateFolder;
import tauflow.platform.Platform;

/** The Kafka that a command uses. An embedded broker starts in the background, while the command does other work. */
@Internal
public final class Broker {
    private final CompletableFuture<Connection> connection;
    private final CompletableFuture<Throwable> fatal = new CompletableFuture<>();
    private final boolean temporary;

    /**
     * @param state the embedded broker's folder, or empty for a temporary one; unused with an outside cluster
     * @param port 0 for any free one, where no other process needs to know it
     */
    public Broker(KafkaOptions options, Optional<Path> state, int port, boolean shared, Lifetime lifetime) {
        options.check();
        Optional<Connection> outside = options.outside();
        temporary = outside.isEmpty() && state.isEmpty();
        if (outside.isPresent()) {
            connection = CompletableFuture.completedFuture(outside.get());
            return;
        }
        StateFolder folder =
                lifetime.open(() -> state.map(StateFolder::at).orElseGet(StateFolder::temporary), StateFolder::close);
        CompletableFuture<EmbeddedBroker> broker =
                Background.start("tauflow-broker", () -> new EmbeddedBroker(folder, port, fatal::complete));
        connection = broker.thenApply(started -> options.embedded(started.client(), shared));
        // Windows lets no file be removed that the broker has open.
        if (!disposable() || Platform.windows()) {
            lifetime.onClose(() -> Optional.ofNullable(
                            broker.exceptionally(failure -> null).join())
                    .ifPresent(EmbeddedBroker::close));
        }
    }

    /** Whether its records go when the command ends. */
    public boolean temporary() {
        return temporary;
    }

    /** Whether it ends with the process, and leaves nothing worth an orderly stop. */
    boolean disposable() {
        return temporary && Lifetime.processEnds();
    }

    /** Waits until it takes connections. */
    public Connection await() {
        return Background.await(connection, fatal);
    }

    public CompletableFuture<Throwable> fatal() {
        return fatal;
    }
}

package tauflow.cli.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import tauflow.api.Internal;
import tauflow.service.Notices;

/** Work on a thread of its own, and waiting for it in a way that cannot hang on a failure elsewhere. */
@Internal
public final class Background {
    private Background() {}

    static <T> CompletableFuture<T> start(String name, Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            thread.start();
        });
    }

    /** The work's result. Its own failure, or a fatal one that comes first, is thrown as it is. */
    public static <T> T await(CompletableFuture<T> work, CompletableFuture<Throwable> fatal) {
        try {
            CompletableFuture.anyOf(work, fatal).join();
            if (!work.isDone()) {
                throw unchecked(fatal.join());
            }
            return work.join();
        } catch (CompletionException failure) {
            throw unchecked(requireNonNull(failure.getCause()));
        }
    }

    public static RuntimeException unchecked(Throwable failure) {
        return failure instanceof RuntimeException runtime
                ? runtime
                : new IllegalStateException(Notices.explain(failure), failure);
    }
}

package tauflow.service.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/**
 * Limits how many tasks of one key run at once; the rest wait in order. Unlike the groups of {@code Flux.groupBy}, a key
 * holds no memory once its tasks are done.
 */
final class Turns {
    private final int atOnce;
    private final Map<String, List<Sinks.Empty<Void>>> queues = new HashMap<>();

    Turns(int atOnce) {
        this.atOnce = atOnce;
    }

    <T> Mono<T> run(String key, Mono<T> task) {
        // A scheduler starts the task, or a long queue of finished ones would start each other recursively.
        return Mono.using(
                () -> join(key),
                turn -> turn.asMono().publishOn(Schedulers.parallel()).then(task),
                turn -> leave(key, turn));
    }

    private synchronized Sinks.Empty<Void> join(String key) {
        Sinks.Empty<Void> turn = Sinks.empty();
        List<Sinks.Empty<Void>> queue = queues.computeIfAbsent(key, absent -> new ArrayList<>());
        queue.add(turn);
        admit(queue);
        return turn;
    }

    private synchronized void leave(String key, Sinks.Empty<Void> turn) {
        List<Sinks.Empty<Void>> queue = requireNonNull(queues.get(key));
        queue.remove(turn);
        admit(queue);
        if (queue.isEmpty()) {
            queues.remove(key);
        }
    }

    private void admit(List<Sinks.Empty<Void>> queue) {
        queue.stream().limit(atOnce).forEach(Sinks.Empty::tryEmitEmpty);
    }
}

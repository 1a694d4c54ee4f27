package tauflow.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import tauflow.messaging.AnalysisId;

class WorkersTest {
    @Test
    void aNewcomerDoesNotWaitForAnothersQueue() {
        try (Workers workers = new Workers(Options.of(1, false))) {
            CompletableFuture<Boolean> gate = new CompletableFuture<>();
            CountDownLatch held = new CountDownLatch(1);
            List<String> order = new CopyOnWriteArrayList<>();
            AnalysisId large = new AnalysisId("large", 0);
            workers.run(large, () -> {
                        held.countDown();
                        return gate.join();
                    })
                    .subscribe();
            Await.until(() -> held.getCount() == 0);
            List<CompletableFuture<Boolean>> jobs = new ArrayList<>();
            IntStream.range(0, 100)
                    .forEach(job -> jobs.add(
                            workers.run(large, () -> order.add("large")).toFuture()));
            jobs.add(workers.run(new AnalysisId("small", 0), () -> order.add("small"))
                    .toFuture());
            gate.complete(true);
            jobs.forEach(CompletableFuture::join);
            assertThat(order).hasSize(101).startsWith("small");
        }
    }

    @Test
    void anErrorInAJobReachesItsSubscriber() {
        try (Workers workers = new Workers(Options.of(1, false))) {
            Mono<Object> failing = workers.run(new AnalysisId("a", 0), () -> {
                throw new OutOfMemoryError();
            });
            assertThat(failing.onErrorResume(failure -> Mono.just(Notices.explain(failure)))
                            .block(Served.PATIENCE))
                    .asString()
                    .startsWith("out of memory");
        }
    }
}

package tauflow.service.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tauflow.results.Json;
import tauflow.service.UploadFolder;

class ChangeQueueTest {
    @Test
    void aChangePastTheLimitIsRefusedAtOnceAndThoseBeforeItAreMade() {
        CompletableFuture<ApiClient.Reply> held = new CompletableFuture<>();
        try (ChangeQueue queue = new ChangeQueue(new UploadFolder(Path.of("unused")))) {
            List<CompletableFuture<Integer>> statuses = Stream.generate(() -> queue.change(held::join)
                            .map(response -> response.code())
                            .toFuture())
                    .limit(4 + 64 + 1)
                    .toList();

            assertThat(statuses.get(68)).isCompletedWithValue(429);
            held.complete(new ApiClient.Reply(200, Json.object()));
            assertThat(statuses.subList(0, 68)).allMatch(status -> status.join() == 200);
        }
    }
}

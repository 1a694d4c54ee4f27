package tauflow.service.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import tauflow.service.Served;

class TurnsTest {
    @Test
    void aTaskWaitsOnlyBehindItsOwnKeyAndACancelledOneGivesUpItsTurn() {
        Turns turns = new Turns(1);
        Disposable first = turns.run("large", Mono.never()).subscribe();
        CompletableFuture<String> second =
                turns.run("large", Mono.just("second")).toFuture();

        assertThat(turns.run("small", Mono.just("small")).block(Served.PATIENCE))
                .isEqualTo("small");
        assertThat(second).isNotDone();
        first.dispose();
        assertThat(second).succeedsWithin(Served.PATIENCE).isEqualTo("second");
    }
}

package tauflow.service.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import reactor.core.publisher.Mono;
import tauflow.service.board.Version;

/** The models that this process is fitting for analyses on shared datasets, so that two which start together fit each one once. */
final class SharedFits {
    /** By dataset and model, what completes when it is stored. */
    private final Map<String, Mono<Void>> underWay = new HashMap<>();

    /**
     * Claims the models that nobody is fitting, and completes when the rest are stored. The claim is atomic, so two chains cannot
     * deadlock.
     */
    synchronized Mono<Void> awaitOthers(Version version, List<String> identities, Mono<Void> stored) {
        List<Mono<Void>> others = new ArrayList<>();
        List<String> own = new ArrayList<>();
        for (String identity : Set.copyOf(identities)) {
            String key = version.dataset() + "/" + identity;
            Optional.ofNullable(underWay.putIfAbsent(key, stored)).ifPresentOrElse(others::add, () -> own.add(key));
        }
        stored.subscribe(null, null, () -> release(own));
        return Mono.when(others);
    }

    private synchronized void release(List<String> keys) {
        keys.forEach(underWay::remove);
    }
}

package tauflow.service.simulate;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tauflow.avro.DrawShare;
import tauflow.messaging.Delivery;
import tauflow.messaging.VersionId;
import tauflow.service.board.Version;

/** Holds the shares of a draw until all have come. They stay unacknowledged meanwhile, so a crash loses none. */
final class IncompleteDraws {
    private final Map<VersionId, Map<String, TreeMap<Integer, Delivery<DrawShare>>>> byVersion = new HashMap<>();

    /** All the shares of a draw, in order, if this was the last to come. */
    synchronized Optional<List<Delivery<DrawShare>>> add(Version version, Delivery<DrawShare> delivery) {
        DrawShare share = delivery.value();
        boolean first = !byVersion.containsKey(version.id());
        Map<String, TreeMap<Integer, Delivery<DrawShare>>> draws =
                byVersion.computeIfAbsent(version.id(), id -> new HashMap<>());
        // Tasks that were sent again after a crash may divide the models differently.
        String key = share.getChain() + "/" + share.getDraw() + "/" + share.getShares();
        TreeMap<Integer, Delivery<DrawShare>> held = draws.computeIfAbsent(key, absent -> new TreeMap<>());
        Optional.ofNullable(held.put(share.getShare(), delivery)).ifPresent(Delivery::acknowledge);
        boolean complete = held.size() == share.getShares() && draws.remove(key, held);
        if (first) {
            version.ended().subscribe(null, null, () -> drop(version.id()));
        }
        return complete ? Optional.of(List.copyOf(held.values())) : Optional.empty();
    }

    private synchronized void drop(VersionId id) {
        Optional.ofNullable(byVersion.remove(id))
                .ifPresent(draws -> draws.values().forEach(held -> held.values().forEach(Delivery::acknowledge)));
    }
}

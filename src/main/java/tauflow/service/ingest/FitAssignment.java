package tauflow.service.ingest;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import reactor.core.publisher.Mono;
import tauflow.avro.FitShare;
import tauflow.avro.FitTask;
import tauflow.messaging.Sender;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;

/**
 * One fit task, and the partition that takes it to a worker.
 *
 * @param shares how many its chain's models are divided into
 */
record FitAssignment(int chain, int share, int shares, int partition) {
    /** With this many chains for each worker, whole chains balance the work well enough. */
    private static final int AMPLE_CHAINS = 4;

    /**
     * Divides the chains into the fewest shares that give every worker as many tasks.
     *
     * @param workers each one's partitions
     * @param place where an analysis starts among them, so that small ones do not all fall to the same worker
     */
    static List<FitAssignment> of(int chains, List<List<Integer>> workers, int place) {
        int count = workers.size();
        int shares = chains >= AMPLE_CHAINS * count
                ? 1
                : count
                        / BigInteger.valueOf(count)
                                .gcd(BigInteger.valueOf(chains))
                                .intValue();
        // The first share has the costliest model, so each chain's goes to a different worker.
        return IntStream.range(0, chains * shares)
                .mapToObj(task -> {
                    List<Integer> own = workers.get(Math.floorMod((long) place + task, count));
                    return new FitAssignment(
                            task % chains,
                            task / chains,
                            shares,
                            own.get(Math.floorMod((long) place + task / count, own.size())));
                })
                .toList();
    }

    /** A whole chain keeps the record that earlier releases read. */
    Mono<Void> send(Sender sender, VersionId id) {
        return shares == 1
                ? sender.send(
                        Topic.FIT_TASKS,
                        partition,
                        id.key(Integer.toString(chain)),
                        new FitTask(id.name(), id.generation(), id.version(), chain))
                : sender.send(
                        Topic.FIT_SHARES,
                        partition,
                        id.key(chain + "/" + share + "-of-" + shares),
                        new FitShare(id.name(), id.generation(), id.version(), chain, share, shares));
    }
}

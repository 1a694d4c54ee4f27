package tauflow.service;

import java.time.Duration;
import tauflow.messaging.Topic;

/**
 * How the services of one process work.
 *
 * @param threads for fitting and simulating, together
 * @param keepModels whether fitted models are stored for later versions; pointless where the topics are about to go
 * @param resendAfter how long a chain waits without progress before it sends its outstanding draws again
 * @param giveUpAfter how long a version may stall after one of its records was set aside
 * @param segmentAge the topics' own, after which a deleted analysis's records can be compacted away
 */
public record Options(
        int threads, boolean keepModels, Duration resendAfter, Duration giveUpAfter, Duration segmentAge) {
    public static Options of(int threads, boolean keepModels) {
        return new Options(
                threads, keepModels, Duration.ofSeconds(10), Duration.ofSeconds(30), Topic.Retention.SEGMENT_AGE);
    }
}

package tauflow.service;

import java.net.URI;
import java.util.Optional;
import java.util.regex.Pattern;
import tauflow.api.Internal;

/**
 * What the operator lets datasets read.
 *
 * @param topics what a topic's whole name must match; empty if none may be read
 * @param registryLogin the schema registry's user:password
 */
@Internal
public record FeedPolicy(Optional<Pattern> topics, Optional<URI> schemaRegistry, Optional<String> registryLogin) {
    public static final FeedPolicy NONE = new FeedPolicy(Optional.empty(), Optional.empty(), Optional.empty());

    /** For an embedded broker, whose topics are all its owner's. */
    public static final FeedPolicy ANY_TOPIC =
            new FeedPolicy(Optional.of(Pattern.compile(".+")), Optional.empty(), Optional.empty());

    public boolean allows(String topic) {
        return topics.filter(pattern -> pattern.matcher(topic).matches()).isPresent();
    }

    /** Leaves out the login. */
    @Override
    public String toString() {
        return topics.map(Pattern::pattern).orElse("no topics");
    }
}

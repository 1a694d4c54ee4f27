package tauflow.cli.server;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tauflow.error.UsageException;
import tauflow.service.FeedPolicy;
import tauflow.service.http.ApiClient;

/** The flags that limit what datasets may read. */
final class FeedFlags {
    @Option(
            names = "--feed-topics",
            paramLabel = "PATTERN",
            defaultValue = "${env:TAUFLOW_FEED_TOPICS}",
            description =
                    "A regular expression for the topics that datasets may read (default: none, or any on the embedded broker).")
    private @Nullable String topics;

    @Option(
            names = "--schema-registry",
            paramLabel = "URL",
            defaultValue = "${env:TAUFLOW_SCHEMA_REGISTRY}",
            description =
                    "For Avro records on those topics. Its user:password, if any, is taken from TAUFLOW_SCHEMA_REGISTRY_LOGIN.")
    private @Nullable String schemaRegistry;

    FeedPolicy policy(boolean embedded) {
        try {
            return new FeedPolicy(
                    topics == null
                            ? (embedded ? FeedPolicy.ANY_TOPIC : FeedPolicy.NONE).topics()
                            : Optional.of(Pattern.compile(topics)),
                    Optional.ofNullable(schemaRegistry).map(url -> ApiClient.address("--schema-registry", url)),
                    Tokens.secret("TAUFLOW_SCHEMA_REGISTRY_LOGIN"));
        } catch (PatternSyntaxException malformed) {
            throw new UsageException(
                    "--feed-topics must be a regular expression, such as 'clinic\\..*': " + malformed.getDescription(),
                    malformed);
        }
    }
}

package tauflow.service;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/**
 * Where the HTTP server listens, and whom it admits.
 *
 * @param port 0 for any free one
 * @param readToken needed to read, if there is one; the write token serves too
 * @param writeToken needed to change anything; a server with only a read token takes no changes
 * @param allowedHosts names that requests may give in Host, beside loopback's; unchecked if empty and there is a token
 * @param ingest where to pass changes on to, for a process without the ingest role
 */
public record HttpSettings(
        String host,
        int port,
        Optional<String> readToken,
        Optional<String> writeToken,
        Set<String> allowedHosts,
        Optional<URI> ingest,
        long largestUpload,
        @Internal List<NamedToken> namedTokens) {
    public static final String LOOPBACK = "127.0.0.1";
    public static final int DEFAULT_PORT = 8080;
    public static final long LARGEST_UPLOAD = 4L << 30;
    /** What a token must match. */
    public static final String TOKEN = "[A-Za-z0-9._~+/=-]{16,}";

    public HttpSettings {
        if (!isLoopback(host) && readToken.isEmpty() && writeToken.isEmpty() && namedTokens.isEmpty()) {
            throw new UsageException(
                    "--host " + Text.brief(host)
                            + " is reachable from other machines, so it needs a token: set TAUFLOW_WRITE_TOKEN, and TAUFLOW_READ_TOKEN for those who may only read");
        }
        if (readToken.isPresent() && readToken.equals(writeToken)) {
            throw new UsageException("the read and write tokens must differ, or every reader could write");
        }
        List<String> secrets = Stream.of(
                        readToken.stream(),
                        writeToken.stream(),
                        namedTokens.stream().map(NamedToken::secret))
                .flatMap(some -> some)
                .toList();
        if (Set.copyOf(secrets).size() < secrets.size()) {
            throw new UsageException("every token must differ from the others, or its rights would be unclear");
        }
    }

    /** With no named tokens. */
    public HttpSettings(
            String host,
            int port,
            Optional<String> readToken,
            Optional<String> writeToken,
            Set<String> allowedHosts,
            Optional<URI> ingest,
            long largestUpload) {
        this(host, port, readToken, writeToken, allowedHosts, ingest, largestUpload, List.of());
    }

    /** On loopback, with no token. */
    public static HttpSettings local(int port) {
        return new HttpSettings(
                LOOPBACK, port, Optional.empty(), Optional.empty(), Set.of(), Optional.empty(), LARGEST_UPLOAD);
    }

    /** By its spelling alone: asking DNS is what a rebinding attack relies on. */
    public static boolean isLoopback(String host) {
        return host.matches("(?i)localhost|127(\\.\\d{1,3}){3}|\\[?::1\\]?");
    }

    public boolean guarded() {
        return readToken.isPresent() || writeToken.isPresent() || !namedTokens.isEmpty();
    }

    /** Leaves out the tokens. */
    @Override
    public String toString() {
        return host + ":" + port;
    }
}

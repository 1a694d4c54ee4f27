package tauflow.service;

import java.net.URI;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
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
        long largestUpload) {
    public static final String LOOPBACK = "127.0.0.1";
    public static final int DEFAULT_PORT = 8080;
    public static final long LARGEST_UPLOAD = 4L << 30;

    private static final int HIGHEST_PORT = 65_535;
    private static final int SHORTEST_TOKEN = 16;

    public HttpSettings {
        if (port < 0 || port > HIGHEST_PORT) {
            throw new UsageException("--port must be from 0 to " + HIGHEST_PORT + ", but is " + port);
        }
        if (!isLoopback(host) && readToken.isEmpty() && writeToken.isEmpty()) {
            throw new UsageException(
                    "--host " + Text.brief(host)
                            + " is reachable from other machines, so it needs a token: set TAUFLOW_WRITE_TOKEN, and TAUFLOW_READ_TOKEN for those who may only read");
        }
        if (Stream.of(readToken, writeToken)
                .flatMap(Optional::stream)
                .anyMatch(token -> !token.matches("[A-Za-z0-9._~+/=-]{" + SHORTEST_TOKEN + ",}"))) {
            throw new UsageException("a token needs at least " + SHORTEST_TOKEN
                    + " letters, digits or ._~+/=- and nothing else; make one with: openssl rand -hex 24");
        }
        if (readToken.isPresent() && readToken.equals(writeToken)) {
            throw new UsageException("the read and write tokens must differ, or every reader could write");
        }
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
        return readToken.isPresent() || writeToken.isPresent();
    }

    /** Leaves out the tokens. */
    @Override
    public String toString() {
        return host + ":" + port;
    }
}

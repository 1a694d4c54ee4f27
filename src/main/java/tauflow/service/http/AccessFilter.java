package tauflow.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tauflow.service.HttpSettings;
import tauflow.service.NamedToken;

/** Decides who may ask what, before any route runs or any upload is read. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class AccessFilter implements Ordered {
    private static final Pattern PROBE = Pattern.compile("/health(/liveness|/readiness)?");
    /** These hold no data: the page has to load before it can ask for a token. */
    private static final Pattern OPEN =
            Pattern.compile("/|/openapi\\.yaml|/favicon\\.ico|/assets(/[A-Za-z0-9_-][A-Za-z0-9._-]*)+");

    private static final String BEARER = "bearer ";
    private static final String NAMED_TOKEN = NamedToken.class.getName();

    private final HttpSettings settings;

    AccessFilter(HttpSettings settings) {
        this.settings = settings;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @RequestFilter
    @Nullable
    HttpResponse<?> admit(HttpRequest<?> request) {
        boolean reads = reads(request);
        if (reads && PROBE.matcher(request.getPath()).matches()) {
            return null;
        }
        String host = Objects.requireNonNullElse(request.getHeaders().get(HttpHeaders.HOST), "")
                .toLowerCase(Locale.ROOT);
        if (!knownHost(host.replaceFirst(":\\d+$", ""))) {
            return Replies.error(
                    HttpStatus.FORBIDDEN, "this server does not answer to that Host; name it with --allow-host");
        }
        String origin = request.getHeaders().get(HttpHeaders.ORIGIN);
        if (origin != null && !ownPage(origin.toLowerCase(Locale.ROOT).replaceFirst("^https?://", ""), host, request)) {
            return Replies.error(
                    HttpStatus.FORBIDDEN,
                    "requests from another site's pages are refused (Origin differs from Host); behind a proxy, give its name with --allow-host");
        }
        if (settings.guarded() && !(reads && OPEN.matcher(request.getPath()).matches())) {
            String header = Objects.requireNonNullElse(request.getHeaders().get(HttpHeaders.AUTHORIZATION), "");
            String token = header.toLowerCase(Locale.ROOT).startsWith(BEARER)
                    ? header.substring(BEARER.length()).strip()
                    : "";
            Optional<NamedToken> named = settings.namedTokens().stream()
                    .filter(known -> matches(Optional.of(known.secret()), token))
                    .findFirst();
            // DatasetRights decides what a named token may change.
            named.ifPresent(holder -> request.setAttribute(NAMED_TOKEN, holder));
            boolean writer = named.isPresent() || matches(settings.writeToken(), token);
            if (!writer && !matches(settings.readToken(), token)) {
                return Replies.error(
                                HttpStatus.UNAUTHORIZED,
                                "this server needs a token, as Authorization: Bearer TOKEN (for the commands, set TAUFLOW_TOKEN)")
                        .header(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
            }
            if (!writer && !reads) {
                return Replies.error(HttpStatus.FORBIDDEN, "that token may only read; a change needs the write token");
            }
        }
        return request.getContentLength() > settings.largestUpload() ? Replies.tooLarge(settings) : null;
    }

    static boolean reads(HttpRequest<?> request) {
        return request.getMethod() == HttpMethod.GET || request.getMethod() == HttpMethod.HEAD;
    }

    /** Empty where the request's rights are not by dataset. */
    static Optional<NamedToken> namedToken(HttpRequest<?> request) {
        return request.getAttribute(NAMED_TOKEN, NamedToken.class);
    }

    @ResponseFilter
    void harden(MutableHttpResponse<?> response) {
        Map.of(
                        "Content-Security-Policy",
                                "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-ancestors 'none'",
                        "X-Content-Type-Options", "nosniff",
                        "Referrer-Policy", "same-origin",
                        "Cache-Control", "no-store")
                .forEach((name, value) -> response.getHeaders().set(name, value));
    }

    /** A proxy may put its upstream's address in Host. The browser then says whether the page is from the address that it asked. */
    private boolean ownPage(String origin, String host, HttpRequest<?> request) {
        boolean named = settings.allowedHosts().stream().anyMatch(origin.replaceFirst(":\\d+$", "")::equalsIgnoreCase);
        String site = request.getHeaders().get("Sec-Fetch-Site");
        // Browsers send that header only over TLS or to loopback. Without a token, a rebound name could earn it too.
        return origin.equals(host)
                || (site == null ? named : site.equals("same-origin") && (named || settings.guarded()));
    }

    /** A page elsewhere can point its own name at loopback, so the name must be checked wherever no token guards. */
    private boolean knownHost(String name) {
        boolean anyName = settings.allowedHosts().isEmpty() && !HttpSettings.isLoopback(settings.host());
        return anyName
                || HttpSettings.isLoopback(name)
                || settings.allowedHosts().stream().anyMatch(name::equalsIgnoreCase);
    }

    private static boolean matches(Optional<String> secret, String given) {
        return secret.filter(token -> MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8)))
                .isPresent();
    }
}

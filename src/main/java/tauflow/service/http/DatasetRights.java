package tauflow.service.http;

import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Analysis;
import tauflow.service.NamedToken;
import tauflow.service.board.Registry;

/** Holds a named token to its datasets. It refuses every route that it does not know. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class DatasetRights implements Ordered {
    private static final Pattern ROUTE = Pattern.compile(
            "/(analyses|datasets)(?:/(" + Analysis.NAME_PATTERN + ")(?:/[A-Za-z0-9][A-Za-z0-9._-]*)*)?");

    private final Registry registry;

    DatasetRights(Registry registry) {
        this.registry = registry;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE + 1;
    }

    @RequestFilter
    @Nullable
    HttpResponse<?> admit(HttpRequest<?> request) {
        NamedToken token = AccessFilter.namedToken(request).orElse(null);
        if (token != null && !registry.ready()) {
            return Replies.error(
                    HttpStatus.SERVICE_UNAVAILABLE,
                    "the server is starting, and does not yet know which analysis is whose; ask again soon");
        }
        return token == null || allows(token, request)
                ? null
                : Replies.error(HttpStatus.FORBIDDEN, ForbiddenException.NO_RIGHT);
    }

    private boolean allows(NamedToken token, HttpRequest<?> request) {
        boolean write = !AccessFilter.reads(request);
        Matcher route = ROUTE.matcher(request.getPath());
        if (!route.matches()) {
            return false;
        }
        String name = route.group(2);
        if (name == null || route.group(1).equals("datasets")) {
            // The lists leave out what the token may not read.
            return name == null ? !write : token.may(write, name);
        }
        // A token may take only names under its own datasets', or it could learn which others are taken.
        return registry.latest(name)
                .map(latest -> token.may(write, latest.dataset()))
                .orElseGet(() -> token.may(write, name) || token.may(write, name.replaceFirst("\\..*", "")));
    }
}

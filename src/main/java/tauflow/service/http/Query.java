package tauflow.service.http;

import io.micronaut.http.HttpRequest;
import java.util.OptionalInt;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** Reads a request's parameters. Micronaut would take a malformed optional number for an absent one. */
@Internal
public final class Query {
    private Query() {}

    public static OptionalInt positive(HttpRequest<?> request, String name) {
        String text = request.getParameters().get(name);
        if (text != null && !text.matches("[1-9]\\d{0,8}")) {
            throw new UsageException(name + " must be a whole number from 1 up, but is " + Text.quote(text));
        }
        return text == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(text));
    }
}

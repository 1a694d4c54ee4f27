package tauflow.draft;

import static tauflow.draft.Lists.first;
import static tauflow.draft.Lists.map;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/**
 * One decision in a draft. The data settle some, and the user may overrule any.
 *
 * @param key what an answer to it goes by
 * @param taken what the draft has for now: the answer, or else a suggestion; null if there is neither
 * @param open whether it must be answered before the analysis may run
 */
@Internal
public record Question(
        String key,
        String text,
        Form form,
        List<Option> options,
        @Nullable List<String> taken,
        boolean open) {
    /** As an answer, it chooses nothing. */
    public static final String NONE = "none";

    public enum Form {
        ONE,
        SEVERAL,
        /** A list that the user types. */
        TYPED
    }

    /** A choice, with what the data say of it in counts, and never in a person's values. */
    public record Option(String value, String note) {
        static List<Option> of(List<String> values) {
            return map(values, value -> new Option(value, ""));
        }
    }

    /** The suggestion or the answer, as it would be typed. */
    public String shown() {
        return taken == null ? "" : taken.isEmpty() ? NONE : String.join(",", taken);
    }

    String choices() {
        List<String> values = map(options.subList(0, Math.min(30, options.size())), Option::value);
        return Text.safe("Choose from: " + String.join(", ", values) + (options.size() > 30 ? ", ..." : "."));
    }

    /** Commas part a list, unless they are within an option. */
    Question answered(List<String> given) {
        List<String> parts = given.stream()
                .flatMap(part -> option(part) != null ? Stream.of(part) : Stream.of(part.split(",", -1)))
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .toList();
        if (form == Form.SEVERAL && parts.size() == 1 && option(parts.get(0)) == null) {
            parts = parts.contains(NONE) ? List.of() : parts.contains("all") ? map(options, Option::value) : parts;
        } else if (form == Form.ONE && parts.size() != 1) {
            throw new UsageException(key + " takes one answer. " + choices());
        }
        boolean free = form == Form.TYPED && options.isEmpty();
        List<String> answer = free ? parts : List.copyOf(new LinkedHashSet<>(map(parts, this::required)));
        return new Question(key, text, form, options, answer, false);
    }

    private @Nullable String option(String answer) {
        List<String> values = map(options, Option::value);
        return values.contains(answer)
                ? answer
                : first(values, one -> Text.fold(answer).equals(Text.fold(one)));
    }

    private String required(String answer) {
        String value = option(answer);
        if (value == null) {
            Optional<String> near = Text.near(answer, map(options, Option::value));
            String advice = near.isPresent() ? "The nearest is " + Text.quote(near.get()) + "." : choices();
            throw new UsageException(key + " cannot be " + Text.quote(answer) + ". " + advice);
        }
        return value;
    }
}

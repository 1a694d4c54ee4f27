package tauflow.analysis;

import java.util.Collection;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** Why a value does not fit its type. Whoever knows the setting adds its key and value. */
final class InvalidValue extends RuntimeException {
    InvalidValue(String reason) {
        super(reason);
    }

    static UsageException setting(String key, Object value, String reason) {
        return new UsageException(Text.brief(key) + ": " + Text.brief(Json.show(value)) + ": " + reason + ".");
    }

    /** Refuses a name that is not among the valid ones. */
    static void requireKnown(String what, String name, Collection<String> valid) {
        if (!valid.contains(name)) {
            throw new InvalidValue(Text.quote(name) + " is not " + what
                    + Text.near(name, valid)
                            .map(near -> "; the nearest is " + near)
                            .orElse("") + " (choose from " + String.join(", ", valid) + ")");
        }
    }
}

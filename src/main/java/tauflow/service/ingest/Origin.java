package tauflow.service.ingest;

import tauflow.api.Internal;
import tauflow.cohort.Text;

/**
 * Where a change came from. Both are public, and are as the client gave them.
 *
 * @param file empty if there is none
 * @param sender empty if the client did not say
 */
@Internal
public record Origin(String file, String sender) {
    static final Origin UNKNOWN = new Origin("", "");

    public Origin {
        file = Text.brief(file);
        sender = Text.brief(sender);
    }
}

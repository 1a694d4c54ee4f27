package tauflow.service.ingest.shared;

import tauflow.api.Internal;
import tauflow.cohort.Text;

/** No shared dataset has that name. */
@Internal
public final class NoSuchDatasetException extends RuntimeException {
    NoSuchDatasetException(String name) {
        super("there is no dataset " + Text.quote(name) + "; tauflow dataset create makes one");
    }
}

package tauflow.service.http;

import java.util.stream.Stream;
import tauflow.api.Internal;

/**
 * How an upload is to be taken.
 *
 * @param dryRun only say what it would change
 * @param allowBlanks let a column that is blank throughout erase the stored values
 * @param replace also remove the rows of a dataset's table that the file lacks
 */
@Internal
public record UploadFlags(boolean dryRun, boolean allowBlanks, boolean replace) {
    static final UploadFlags NONE = new UploadFlags(false, false);
    static final String DRY_RUN = "dry_run";
    static final String ALLOW_BLANKS = "allow_blanks";

    static final String REPLACE = "replace";

    public UploadFlags(boolean dryRun, boolean allowBlanks) {
        this(dryRun, allowBlanks, false);
    }

    /** Those that are set. */
    Stream<String> names() {
        return Stream.of(dryRun ? DRY_RUN : "", allowBlanks ? ALLOW_BLANKS : "", replace ? REPLACE : "")
                .filter(name -> !name.isEmpty());
    }
}

package tauflow.service.http;

import tauflow.api.Internal;

/**
 * How an upload is to be taken.
 *
 * @param dryRun only say what it would change
 * @param allowBlanks let a column that is blank throughout erase the stored values
 */
@Internal
public record UploadFlags(boolean dryRun, boolean allowBlanks) {
    static final UploadFlags NONE = new UploadFlags(false, false);
    static final String DRY_RUN = "dry_run";
    static final String ALLOW_BLANKS = "allow_blanks";
}

package tauflow.service.ingest;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Labels of tables, cohorts and descriptions: the content's hash, and after the first upload a dash and the position
 * that stored it. A label that is no longer needed is therefore never written again, and erasing it cannot race an upload.
 */
final class BlobLabels {
    private static final Pattern LABEL = Pattern.compile("[0-9a-f]{64}(?:-(\\d{1,9}))?");

    private BlobLabels() {}

    /** @param current the label that the dataset has for this kind of blob, which stays if the content is the same */
    static String of(Submission.Blob blob, int position, String current) {
        if (holds(current, blob)) {
            return current;
        }
        return position == 1 || blob.label().isEmpty() ? blob.label() : blob.label() + "-" + position;
    }

    static boolean holds(String label, Submission.Blob blob) {
        return !blob.label().isEmpty() && label.startsWith(blob.label());
    }

    static String hash(String label) {
        return label.replaceFirst("-.*", "");
    }

    /** Empty for a label of another kind, such as that of a draws.csv. */
    static Optional<Integer> position(String label) {
        return Optional.of(LABEL.matcher(label))
                .filter(Matcher::matches)
                .map(parts -> parts.group(1) == null ? 1 : Integer.parseInt(parts.group(1)));
    }
}

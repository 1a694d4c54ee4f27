package tauflow.cli.server;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.input.Tables;

/** The small text files that the commands take. */
final class TextFiles {
    private static final int LONGEST = 16 << 20;

    private TextFiles() {}

    /** @param what to start a refusal with, such as the flag that named it */
    static String read(Path file, String what) {
        String named = what + " " + Text.safe(file.toString());
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(LONGEST + 1);
            if (bytes.length > LONGEST) {
                throw new UsageException(named + " is over " + (LONGEST >> 20) + " MiB, so it looks like data");
            }
            return AnalysisFile.decode(bytes);
        } catch (IOException failure) {
            throw new UsageException(named + " cannot be read: " + Tables.reason(file, failure), failure);
        }
    }
}

package tauflow.cli;

import java.nio.file.Path;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.cohort.Cohort;
import tauflow.synthetic.SyntheticCohort;

/** @deprecated run the {@code generate} command with {@link Main#execute} */
@Deprecated(since = "0.3")
public final class SyntheticFiles {
    private SyntheticFiles() {}

    public static Path write(SyntheticCohort kind, long seed, Path folder) {
        return GeneratedFiles.write(kind, seed, folder);
    }

    public static Path write(SyntheticCohort kind, Cohort cohort, Path folder) {
        return GeneratedFiles.write(kind, cohort, folder);
    }
}

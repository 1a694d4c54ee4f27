package tauflow.cli.calibrate;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import tauflow.api.Internal;
import tauflow.calibrate.CalibrationResult;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.input.Tables;
import tauflow.law.fit.Regression;
import tauflow.random.Fingerprint;
import tauflow.report.Report;
import tauflow.results.Json;
import tauflow.results.Release;
import tauflow.results.SummaryJson;
import tauflow.service.ingest.Submission;

/** A calibration on disk, tied to the analysis that it tested. */
@Internal
public final class CalibrationFile {
    private static final String NAME = "calibration.json";

    private CalibrationFile() {}

    /** Of the cohort, the models, and every setting that a calibration does not set aside. */
    static String fingerprint(Submission submission) {
        ObjectNode settings = Json.parse(submission.analysis().toJson());
        settings.remove(List.of("name", "sampling", "sensitivity", "sensitivity_analysis", "updates"));
        return new Fingerprint()
                .add(submission.cohort().label())
                .add(Json.write(settings))
                .add(Release.version() + ", sampler " + Regression.SAMPLER_VERSION)
                .hex();
    }

    static void write(Path folder, CalibrationResult result) {
        try {
            Files.createDirectories(folder);
            Files.writeString(folder.resolve(NAME), SummaryJson.pretty(result) + "\n");
            Files.writeString(
                    folder.resolve("calibration.html"),
                    Report.ofCalibration(result).html());
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    "cannot write the results into " + folder + ": " + Tables.reason(folder, failure), failure);
        }
    }

    /**
     * Reads a calibration for the report of an analysis.
     *
     * @param path the file, or the folder that holds it
     * @throws UsageException if it is not a calibration of these very data and settings
     */
    public static CalibrationResult read(Path path, Submission submission) {
        Path file = Files.isDirectory(path) ? path.resolve(NAME) : path;
        String shown = Text.safe(file.toString());
        String remedy = " Run tauflow calibrate on this analysis, or leave out --calibration.";
        CalibrationResult result;
        try {
            result = SummaryJson.mapper()
                    .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
                    .readValue(file.toFile(), CalibrationResult.class);
        } catch (IOException failure) {
            throw new UsageException(
                    (Files.exists(file) ? shown + " cannot be read as a " + NAME : "There is no file " + shown) + "."
                            + remedy,
                    failure);
        }
        if (result == null || !result.fingerprint().equals(fingerprint(submission))) {
            throw new UsageException(shown + " was made with other data, other settings or another release, so it says"
                    + " nothing of this run." + remedy);
        }
        return result;
    }
}

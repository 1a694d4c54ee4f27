package tauflow.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Outline;
import tauflow.causal.Preset;
import tauflow.cohort.Flow;

/**
 * What is known of a version of an analysis before any draw. It is stored by its components' names, and holds nothing
 * about one person.
 *
 * @param cohort the cohort's flow, as {@code summary.json} shows it
 * @param dataHash of the cohort as analysed, so the same for any order of a file's rows
 * @param modelRevision the models' revision in the release that took the submission; not stored where it is 0
 * @param preset null before release 0.3
 */
public record Description(
        JsonNode cohort,
        Outline outline,
        List<String> warnings,
        String dataHash,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) int modelRevision,
        @JsonInclude(JsonInclude.Include.NON_NULL) Preset.@Nullable Applied preset) {
    public Description(
            Flow flow,
            Outline outline,
            List<String> warnings,
            String dataHash,
            int modelRevision,
            Preset.@Nullable Applied preset) {
        this(SummaryJson.tree(flow), outline, warnings, dataHash, modelRevision, preset);
    }

    public Description(Flow flow, Outline outline, List<String> warnings, String dataHash, int modelRevision) {
        this(flow, outline, warnings, dataHash, modelRevision, null);
    }

    public Description(JsonNode cohort, Outline outline, List<String> warnings, String dataHash, int modelRevision) {
        this(cohort, outline, warnings, dataHash, modelRevision, null);
    }

    /** For models that no release has revised. */
    public Description(JsonNode cohort, Outline outline, List<String> warnings, String dataHash) {
        this(cohort, outline, warnings, dataHash, 0);
    }

    public Description withWarnings(List<String> others) {
        return new Description(cohort, outline, others, dataHash, modelRevision, preset);
    }

    public byte[] toBytes() {
        try {
            return Json.MAPPER.writeValueAsBytes(this);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    public static Description fromBytes(byte[] bytes) {
        try {
            return Json.MAPPER.readValue(bytes, Description.class);
        } catch (IOException damaged) {
            throw new UncheckedIOException("the stored description of the analysis cannot be read", damaged);
        }
    }

    public Flow flow() {
        return SummaryJson.bind(cohort, Flow.class);
    }
}

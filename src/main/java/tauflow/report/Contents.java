package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import tauflow.calibrate.CalibrationResult;
import tauflow.report.plot.Plot;
import tauflow.results.AnalysisSummary;
import tauflow.results.SummaryJson;
import tauflow.results.SummaryView;

/** Which sections a version has, and in what order. The report and the dashboard share them. */
public final class Contents {
    private Contents() {}

    /** @deprecated use {@link #undrawn(AnalysisSummary)} */
    @Deprecated(since = "0.3")
    @SuppressWarnings("InlineMeSuggester") // Callers need no annotations of Error Prone's.
    public static Page undrawn(JsonNode summary) {
        return undrawn(SummaryJson.read(summary));
    }

    /** With an empty place for each plot, for a browser to draw in. */
    public static Page undrawn(AnalysisSummary summary) {
        return of(new SummaryView(summary), null, (plot, size) -> "");
    }

    static Page of(
            SummaryView result, @Nullable CalibrationResult calibration, BiFunction<Plot, PlotSize, String> drawing) {
        Page page = new Page(drawing, !result.complete());
        Headline.addTo(page, result);
        if (calibration != null) {
            CalibrationSection.addVerdict(page, calibration);
        }
        // A summary too long for a record may have been cut to its headline.
        boolean detailed = result.estimated() && result.findings().checks() != null;
        if (result.summary().cohort() != null) {
            page.use(result.timeline());
        }
        if (detailed) {
            addFindings(page, result);
            page.forOtherOutcomes(result, Contents::addFindings);
        }
        if (result.summary().cohort() != null) {
            CohortFlow.addTo(page, result);
            BaselineSection.addTo(page, result);
        }
        if (detailed) {
            page.section("Checks");
            SamplerChecks.addTo(page, result);
            page.forOtherOutcomes(result, SamplerChecks::addTo);
            NaturalCourseChecks.addTo(page, result);
            RegimeSupport.addTo(page, result);
            ModelCheckSections.addOverlap(page, result);
            ImputationSection.addTo(page, result);
            ModelCheckSections.addResiduals(page, result);
            page.forOtherOutcomes(result, ModelCheckSections::addResiduals);
            ModelCheckSections.addPredictors(page, result);
        }
        if (calibration != null) {
            CalibrationSection.addTo(page, calibration);
        }
        // Text for a manuscript must not exist before there is a result to go with it.
        if (detailed && result.complete()) {
            EmulatedTrial.addTo(page, result);
            Assumptions.addTo(page, result);
            Methods.addTo(page, result);
        }
        if (result.summary().provenance() != null) {
            ProvenanceSection.addTo(page, result);
        }
        return page;
    }

    private static void addFindings(Page page, SummaryView result) {
        EffectSections.addTo(page, result);
        SubgroupEffects.addTo(page, result);
        SensitivityFindings.addTo(page, result);
    }
}

package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.BiFunction;
import tauflow.causal.Specification;
import tauflow.report.plot.Plot;

/** Which sections a version has, and in what order. The report and the dashboard share them. */
public final class Contents {
    private Contents() {}

    /** With an empty place for each plot, for a browser to draw in. */
    public static Page undrawn(JsonNode summary) {
        return of(new Result(summary), (plot, size) -> "");
    }

    static Page of(Result result, BiFunction<Plot, Size, String> drawing) {
        Page page = new Page(drawing, !result.complete());
        Headline.addTo(page, result);
        if (result.estimated()) {
            Effects.addTo(page, result);
            SubgroupEffects.addTo(page, result);
            SensitivityFindings.addTo(page, result);
        }
        if (result.at("/cohort").isObject()) {
            CohortFlow.addTo(page, result);
        }
        if (result.estimated()) {
            page.section("Checks");
            SamplerChecks.addTo(page, result);
            NaturalCourseChecks.addTo(page, result);
            ModelChecks.addOverlap(page, result);
            ModelChecks.addResiduals(page, result);
            ModelChecks.addPredictors(page, result);
        }
        // Text for a manuscript must not exist before there is a result to go with it.
        if (result.complete()) {
            Specification specification = result.specification();
            Assumptions.addTo(page, result, specification);
            Methods.addTo(page, result, specification);
        }
        if (result.at("/provenance").isObject()) {
            Provenance.addTo(page, result);
        }
        return page;
    }
}

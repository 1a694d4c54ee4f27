package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Text;
import tauflow.report.plot.ForestPlot;

/** How τ moved from version to version. */
public final class History {
    private History() {}

    /** From their summaries, oldest first. Empty until there are two versions and one is complete. */
    public static Page undrawn(List<? extends JsonNode> versions) {
        Page page = new Page((plot, size) -> "", false);
        Result newest = null;
        for (JsonNode version : versions) {
            newest = new Result(version).complete() ? new Result(version) : newest;
        }
        if (versions.size() < 2 || newest == null) {
            return page;
        }
        List<ForestPlot.Row> rows = new ArrayList<>();
        Result before = null;
        for (JsonNode summary : versions) {
            Result version = new Result(summary);
            rows.add(row(version, label(version, before), newest));
            before = version.at("/provenance").isObject() ? version : before;
        }
        page.section("Versions");
        page.figure(
                Size.FULL,
                List.of(ForestPlot.of("versions", "τ from version to version", newest.effectAxis(), rows)),
                "A new wave adds its own contrast to the average, so τ can move although no earlier wave's effect has.");
        return page;
    }

    private static ForestPlot.Row row(Result version, String label, Result newest) {
        if (!version.complete()) {
            return new ForestPlot.Row(label, null, version.state(), false);
        }
        for (String part : List.of("/estimand/outcome", "/estimand/exposure", "/estimand/scale", "/estimand/onset")) {
            if (!version.at(part).equals(newest.at(part))) {
                return new ForestPlot.Row(label, null, "another estimand", false);
            }
        }
        return version.row(label, version.at("/tau"), version.equals(newest));
    }

    private static String label(Result version, @Nullable Result before) {
        String number = "Version " + version.at("/version").asText();
        if (!version.at("/cohort").isObject()) {
            return number;
        }
        boolean newSettings =
                before != null && !before.at("/provenance/settings").equals(version.at("/provenance/settings"));
        return number + ": to wave " + (version.at("/cohort/waves").size() - 1) + ", "
                + Text.people(version.at("/cohort/people").asInt()) + (newSettings ? ", new settings" : "");
    }
}

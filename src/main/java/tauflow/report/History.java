package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.report.plot.ForestPlot;
import tauflow.results.AnalysisSummary;
import tauflow.results.AnalysisSummary.Estimand;
import tauflow.results.SummaryJson;
import tauflow.results.SummaryView;

/** @deprecated use the route {@code /analyses/NAME/versions}, which needs no whole summaries */
@Deprecated(since = "0.4")
public final class History {
    private History() {}

    /** @deprecated use {@link #of} */
    @Deprecated(since = "0.3")
    @SuppressWarnings("InlineMeSuggester") // Callers need no annotations of Error Prone's.
    public static Page undrawn(List<? extends JsonNode> versions) {
        return of(versions.stream().map(SummaryJson::read).toList());
    }

    /** From their summaries, oldest first, with plots undrawn. Empty until there are two versions and one is complete. */
    public static Page of(List<AnalysisSummary> summaries) {
        Page page = new Page((plot, size) -> "", false);
        List<SummaryView> versions = summaries.stream().map(SummaryView::new).toList();
        SummaryView newest = versions.stream()
                .filter(SummaryView::complete)
                .reduce((older, newer) -> newer)
                .orElse(null);
        if (versions.size() < 2 || newest == null) {
            return page;
        }
        List<ForestPlot.Row> rows = new ArrayList<>();
        SummaryView before = null;
        for (SummaryView version : versions) {
            rows.add(row(version, label(version, before), newest));
            before = version.summary().provenance() != null ? version : before;
        }
        page.section("Versions");
        page.figure(
                PlotSize.FULL,
                List.of(ForestPlot.of("versions", "τ from version to version", newest.effectAxis(), rows)),
                !newest.comparison().averaged()
                        ? "τ is the contrast at each version's last wave, so a new wave changes the question as well as the data."
                        : "A new wave adds its own contrast to the average, so τ can move although no earlier wave's effect has.");
        return page;
    }

    private static ForestPlot.Row row(SummaryView version, String label, SummaryView newest) {
        if (!version.complete()) {
            return new ForestPlot.Row(label, null, version.summary().state().label(), false);
        }
        return comparable(version.estimand(), newest.estimand())
                        && version.comparison().amongExposed()
                                == newest.comparison().amongExposed()
                        && sides(version).equals(sides(newest))
                ? PlotData.row(version, label, version.tau(), version.equals(newest))
                : new ForestPlot.Row(label, null, "another estimand", false);
    }

    /** The names of τ's two regimes. A change in their rules shows as new settings. */
    private static List<String> sides(SummaryView version) {
        return List.of(
                version.comparison().compared().get(0), version.comparison().reference());
    }

    private static boolean comparable(Estimand one, Estimand other) {
        return one.kind() == other.kind()
                && one.scale() == other.scale()
                && one.exposure().equals(other.exposure())
                && Objects.equals(one.outcome(), other.outcome())
                && Objects.equals(one.onset(), other.onset())
                && (one.exposedAs() == null
                        || other.exposedAs() == null
                        || one.exposedAs().equals(other.exposedAs()));
    }

    private static String label(SummaryView version, @Nullable SummaryView before) {
        String number = "Version " + version.summary().version();
        Flow cohort = version.summary().cohort();
        if (cohort == null) {
            return number;
        }
        boolean newSettings = before != null
                && !before.provenance().settings().equals(version.provenance().settings());
        return number + ": to wave " + (cohort.waves().size() - 1) + ", " + Text.people(cohort.people())
                + (newSettings ? ", new settings" : "");
    }
}

package tauflow.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.calibrate.CalibrationResult;
import tauflow.report.markup.Markup;
import tauflow.report.plot.Chart;
import tauflow.report.plot.ChartSvg;
import tauflow.report.plot.ForestPlot;
import tauflow.report.plot.ForestSvg;
import tauflow.report.plot.Plot;
import tauflow.results.AnalysisSummary;
import tauflow.results.SummaryJson;
import tauflow.results.SummaryView;

/**
 * {@code report.html}, one file that needs no script and no network, and its plots as files of their own.
 *
 * @param plots each SVG image by its file's name
 */
public record Report(String html, Map<String, String> plots) {
    private static final int PHONE_WIDTH = 340;

    /** @deprecated use {@link #of(AnalysisSummary)} */
    @Deprecated(since = "0.3")
    @SuppressWarnings("InlineMeSuggester") // Callers need no annotations of Error Prone's.
    public static String html(JsonNode summary) {
        return of(summary).html();
    }

    /** @deprecated use {@link #of(AnalysisSummary)} */
    @Deprecated(since = "0.3")
    @SuppressWarnings("InlineMeSuggester") // Callers need no annotations of Error Prone's.
    public static Report of(JsonNode summary) {
        return of(SummaryJson.read(summary));
    }

    /** The report of a summary in any state. */
    public static Report of(AnalysisSummary summary) {
        return of(summary, null);
    }

    /** With a calibration, which must be of the same data and settings. */
    @Internal
    public static Report of(AnalysisSummary summary, @Nullable CalibrationResult calibration) {
        SummaryView result = new SummaryView(summary);
        String title = summary.name() + ", version " + summary.version()
                + (result.complete() ? "" : " (" + summary.state().label() + ", not a result)");
        return assemble(title, result.complete(), drawing -> Contents.of(result, calibration, drawing));
    }

    /** {@code calibration.html}. */
    @Internal
    public static Report ofCalibration(CalibrationResult calibration) {
        return assemble(calibration.name() + ", calibration", true, drawing -> {
            Page page = new Page(drawing, false);
            page.add(new Markup().element("h1", calibration.name()));
            CalibrationSection.addVerdict(page, calibration);
            CalibrationSection.addTo(page, calibration);
            return page;
        });
    }

    private static Report assemble(
            String title, boolean complete, Function<BiFunction<Plot, PlotSize, String>, Page> contents) {
        Map<String, String> plots = new LinkedHashMap<>();
        Page page = contents.apply((plot, size) -> {
            String svg = draw(plot, size.width, size.height);
            String file = plot.id() + ".svg";
            plots.put(file, signature(file) + svg + "\n");
            // Shrunk to a phone, a full-width plot's text could not be read, so the style sheet shows a second one.
            return size == PlotSize.FULL ? svg + draw(plot, PHONE_WIDTH, size.height) : svg;
        });
        Markup html = new Markup()
                .trusted("<!doctype html>\n")
                .open("html", "lang", "en")
                .open("head");
        html.empty("meta", "charset", "utf-8")
                .empty("meta", "name", "viewport", "content", "width=device-width, initial-scale=1")
                .empty("link", "rel", "icon", "href", "data:,")
                .element("title", title);
        html.open("style").trusted(styleSheet()).close("style").close("head").open("body");
        html.open("main", "class", "report " + (complete ? "complete" : "incomplete"));
        html.trusted(String.join("\n", page.head()))
                .trusted(String.join("\n", page.body()))
                .close("main")
                .close("body")
                .close("html");
        return new Report(html.trusted("\n").toString(), plots);
    }

    /** The first line of a plot's file, by which a later run knows it from the user's own. */
    public static String signature(String file) {
        return "<!-- tauflow drew " + file + ", and its next run into this folder replaces or removes it. -->\n";
    }

    public static String styleSheet() {
        try (InputStream in = requireNonNull(Report.class.getResourceAsStream("report.css"))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static String draw(Plot plot, int width, int height) {
        return plot instanceof Chart chart
                ? ChartSvg.draw(chart, width, height)
                : ForestSvg.draw((ForestPlot) plot, width);
    }
}

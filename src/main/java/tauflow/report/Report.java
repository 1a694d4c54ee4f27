package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;

/** {@code report.html}: one file that needs no script and no network. */
public final class Report {
    private Report() {}

    /** The report of a summary in any state. */
    public static String html(JsonNode summary) {
        String name = summary.path("name").asText();
        Markup page = new Markup().trusted("<!doctype html>").open("html", "lang", "en");
        page.empty("meta", "charset", "utf-8").element("title", name).element("h1", name);
        page.element(
                "p",
                "Version " + summary.path("version").asText() + ": "
                        + summary.path("state").asText());
        page.element("p", summary.path("answer").asText(summary.path("error").asText()));
        summary.path("warnings").forEach(warning -> page.element("p", "Warning: " + warning.asText()));
        return page.close("html").toString();
    }
}

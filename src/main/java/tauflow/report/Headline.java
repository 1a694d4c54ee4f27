package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import tauflow.report.markup.Markup;

/** The top of the page: where the version stands, the answer, and the warnings. */
final class Headline {
    private Headline() {}

    static void addTo(Page page, Result result) {
        page.add(new Markup()
                .open("header", "class", "title")
                .element("h1", result.at("/name").asText())
                .element("p", "Version " + result.at("/version").asText() + ", " + result.state(), "class", "state")
                .close("header"));
        if (!result.complete()) {
            page.add(standing(result));
        }
        if (result.estimated()) {
            page.add(figures(result));
        }
        if (result.complete()) {
            page.add(new Markup().element("p", result.at("/answer").asText(), "class", "answer"));
        }
        if (result.at("/estimand/text").isTextual()) {
            page.add(new Markup()
                    .open("p")
                    .element("strong", "The estimand, τ. ")
                    .text(result.at("/estimand/text").asText())
                    .close("p"));
        }
        if (!result.at("/warnings").isEmpty()) {
            Markup warnings = new Markup()
                    .open("div", "class", "notice warnings")
                    .element("strong", "Warnings")
                    .open("ul");
            for (JsonNode warning : result.at("/warnings")) {
                warnings.element("li", warning.asText());
            }
            page.add(warnings.close("ul").close("div"));
        }
    }

    private static Markup standing(Result result) {
        boolean running = result.state().equals("running");
        String what = switch (result.state()) {
            case "running" -> "Still running.";
            case "failed" -> "This version failed.";
            case "cancelled" -> "This version was cancelled.";
            case "superseded" -> "A newer version replaced this one before it finished.";
            default -> "This version is not complete.";
        };
        String meaning = result.estimated()
                ? " Every estimate here is provisional and has not been checked; do not quote it."
                : running ? " There is no estimate yet." : " It has no result.";
        Markup notice = new Markup().open("div", "class", running ? "notice running" : "notice stopped");
        notice.open("p").element("strong", what).text(meaning).close("p");
        if (result.at("/error").isTextual()) {
            notice.element("p", result.at("/error").asText(), "class", "cause");
        }
        if (running && result.at("/progress").isObject()) {
            double burnIn = result.at("/progress/burn_in").asDouble();
            stage(notice, "Burn-in", burnIn, (int) (100 * burnIn) + "%");
            stage(
                    notice,
                    "Draws simulated",
                    result.at("/progress/draws").asDouble(),
                    Words.count(result.at("/draws")) + " of " + Words.count(result.at("/draws_planned")));
        }
        return notice.close("div");
    }

    private static void stage(Markup notice, String name, double share, String done) {
        notice.open("label", "class", "stage")
                .element("span", name)
                .element("progress", "", "value", Double.toString(share))
                .element("span", done)
                .close("label");
    }

    private static Markup figures(Result result) {
        int decimals = result.decimals();
        String provisional = result.complete() ? "" : ", provisional";
        Markup tiles = new Markup().open("dl", "class", result.complete() ? "tiles" : "tiles provisional");
        JsonNode tau = result.at("/tau");
        tile(tiles, (result.binary() ? "Risk difference, τ" : "Effect, τ") + provisional, tau, "mean", decimals);
        if (result.binary()) {
            tile(tiles, "Risk ratio (median)" + provisional, result.at("/risk_ratio"), "median", 2);
        }
        String measure = Words.capital(result.measure());
        tile(tiles, measure + " if exposed", result.at("/mean_exposed"), "mean", decimals);
        tile(tiles, measure + " if not", result.at("/mean_unexposed"), "mean", decimals);
        return tiles.close("dl");
    }

    private static void tile(Markup tiles, String name, JsonNode estimate, String centre, int decimals) {
        tiles.open("div")
                .element("dt", name)
                .element("dd", Words.fixed(estimate.path(centre), decimals), "class", "value")
                .element("dd", "95% interval " + Words.interval(estimate, decimals))
                .close("div");
    }
}

package tauflow.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import tauflow.report.markup.Markup;
import tauflow.report.plot.Plot;
import tauflow.report.tables.Tabulation;
import tauflow.results.SummaryView;
import tauflow.results.Timeline;

/** The body of a report or of the dashboard, as blocks of HTML and the plots in them. */
public final class Page {
    private final List<String> blocks = new ArrayList<>();
    private final List<Plot> plots = new ArrayList<>();
    private final Map<String, String> sections = new LinkedHashMap<>();
    private final BiFunction<Plot, PlotSize, String> drawing;
    private final boolean provisional;
    private UnaryOperator<Plot> axes = plot -> plot;
    private int firstSection = Integer.MAX_VALUE;
    /** Empty unless the parts are another outcome's, as is the suffix of their ids. */
    private String outcome = "";

    private String idSuffix = "";

    /**
     * @param drawing the markup that stands for a plot
     * @param provisional whether every plot must say so, in case it is seen on its own
     */
    Page(BiFunction<Plot, PlotSize, String> drawing, boolean provisional) {
        this.drawing = drawing;
        this.provisional = provisional;
    }

    /** The blocks before the first section. */
    public List<String> head() {
        return List.copyOf(blocks.subList(0, Math.min(firstSection, blocks.size())));
    }

    /** The sections, after links to them if there are many. */
    public List<String> body() {
        List<String> body = new ArrayList<>(blocks.subList(head().size(), blocks.size()));
        if (sections.size() > 2) {
            Markup links = new Markup().open("nav", "class", "contents", "aria-label", "Sections");
            sections.forEach((id, title) -> links.element("a", title, "href", "#" + id));
            body.add(0, links.close("nav").toString());
        }
        return body;
    }

    public List<Plot> plots() {
        return Collections.unmodifiableList(plots);
    }

    /** From here on, charts over the waves are drawn on the study's own time. */
    void use(Timeline timeline) {
        axes = new TimeAxis(timeline)::applyTo;
    }

    void add(Markup block) {
        blocks.add(block.toString());
    }

    /** Adds the same parts for each outcome that τ does not describe, marked as that outcome's. */
    void forOtherOutcomes(SummaryView result, BiConsumer<Page, SummaryView> parts) {
        int number = 1;
        for (SummaryView other : result.otherOutcomes()) {
            outcome = other.outcome();
            idSuffix = "-outcome-" + ++number;
            parts.accept(this, other);
        }
        outcome = "";
        idSuffix = "";
    }

    private String titleSuffix() {
        return outcome.isEmpty() ? "" : ": " + outcome;
    }

    void section(String title) {
        String id = "section-" + title.toLowerCase(Locale.ROOT).replace(' ', '-') + idSuffix;
        firstSection = Math.min(firstSection, blocks.size());
        sections.put(id, title + titleSuffix());
        add(new Markup().element("h2", title + titleSuffix(), "id", id));
    }

    void subsection(String title) {
        add(new Markup().element("h3", title + titleSuffix()));
    }

    void paragraph(String text) {
        add(new Markup().element("p", text));
    }

    /** In a class of the style sheet's. */
    void paragraph(String text, String style) {
        add(new Markup().element("p", text, "class", style));
    }

    void definitions(Map<String, String> entries) {
        Markup list = new Markup().open("dl", "class", "definitions");
        entries.forEach((term, meaning) ->
                list.open("div").element("dt", term).element("dd", meaning).close("div"));
        add(list.close("dl"));
    }

    /** A table with no rows is left out. */
    void table(Tabulation table) {
        if (!table.rows().isEmpty()) {
            add(HtmlTable.of(table));
        }
    }

    void figure(PlotSize size, List<? extends Plot> panels, String caption) {
        if (panels.isEmpty()) {
            return;
        }
        Markup figure = new Markup()
                .open("figure")
                .open("div", "class", "panels " + size.name().toLowerCase(Locale.ROOT));
        for (Plot panel : panels) {
            Plot plot = axes.apply(panel.withId(panel.id() + idSuffix)
                    .titled((provisional ? "Provisional: " : "")
                            + panel.title()
                            + (panel.title().contains(outcome) ? "" : titleSuffix())));
            plots.add(plot);
            figure.open("div", "class", "plot", "data-plot", plot.id())
                    .trusted(drawing.apply(plot, size))
                    .close("div");
        }
        add(figure.close("div").element("figcaption", caption).close("figure"));
    }
}

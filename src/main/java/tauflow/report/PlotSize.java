package tauflow.report;

/** How much of the page's width a plot takes. Its name is also its class in the style sheet. */
enum PlotSize {
    FULL(740, 190),
    HALF(370, 180),
    THIRD(290, 140);

    final int width;
    /** Of a chart's frame. */
    final int height;

    PlotSize(int width, int height) {
        this.width = width;
        this.height = height;
    }
}

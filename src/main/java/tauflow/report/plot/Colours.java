package tauflow.report.plot;

import java.util.List;

/** Okabe and Ito's palette, which readers with any common colour blindness can tell apart, and two greys. */
public final class Colours {
    public static final String BLUE = "#0072b2";
    public static final String SKY = "#56b4e9";
    public static final String VERMILION = "#d55e00";
    public static final String ORANGE = "#e69f00";
    public static final String INK = "#1b2430";
    public static final String GREY = "#6b7480";
    public static final String PALE = "#c9ced6";

    private static final List<String> CYCLE = List.of(BLUE, VERMILION, "#009e73", "#cc79a7", ORANGE, SKY, INK, GREY);

    private Colours() {}

    public static String nth(int index) {
        return CYCLE.get(index % CYCLE.size());
    }
}

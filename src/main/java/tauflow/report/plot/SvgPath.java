package tauflow.report.plot;

/** The {@code d} of an SVG path. */
final class SvgPath {
    private final StringBuilder steps = new StringBuilder();

    SvgPath from(double x, double y) {
        return step('M', x, y);
    }

    SvgPath to(double x, double y) {
        return step(steps.isEmpty() ? 'M' : 'L', x, y);
    }

    SvgPath box(double left, double top, double right, double bottom) {
        return from(left, bottom).to(left, top).to(right, top).to(right, bottom).closed();
    }

    SvgPath closed() {
        steps.append('Z');
        return this;
    }

    private SvgPath step(char command, double x, double y) {
        steps.append(command).append(Canvas.number(x)).append(' ').append(Canvas.number(y));
        return this;
    }

    @Override
    public String toString() {
        return steps.toString();
    }
}

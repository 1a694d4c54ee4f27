package tauflow.compare.plot;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tauflow.compare.Interval;

/** A scale with round ticks, which spans zero and every interval. */
record RoundScale(double from, double to, List<BigDecimal> ticks) {
    private static final int MOST_STEPS = 5;

    static RoundScale spanning(Collection<Interval> intervals) {
        double[] values = intervals.stream()
                .flatMapToDouble(one -> DoubleStream.of(0, one.mean(), one.lower(), one.upper()))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        boolean flat = values.length == 0 || values[0] == values[values.length - 1];
        double least = flat ? -1 : values[0];
        double most = flat ? 1 : values[values.length - 1];
        double rough = (most - least) / MOST_STEPS;
        int power = (int) Math.floor(Math.log10(rough));
        BigDecimal step = IntStream.of(1, 2, 5, 10, 20)
                .mapToObj(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(power))
                .filter(round -> round.doubleValue() >= rough)
                .findFirst()
                .orElseThrow();
        int first = (int) Math.floor(least / step.doubleValue());
        int last = (int) Math.ceil(most / step.doubleValue());
        List<BigDecimal> ticks = IntStream.rangeClosed(first, last)
                .mapToObj(k -> step.multiply(BigDecimal.valueOf(k)).stripTrailingZeros())
                .toList();
        return new RoundScale(first * step.doubleValue(), last * step.doubleValue(), ticks);
    }

    /** A value's place, from 0 at the left end to 1 at the right. */
    double share(double value) {
        return (value - from) / (to - from);
    }
}

package tauflow.results.summarise;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.results.Draws;
import tauflow.results.SensitivityResults;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** The sensitivity table, and each parameter's curve with its tipping points. */
record SensitivityCurves(
        Specification specification, PlannedComparison comparison, Outline outline, Flow flow, Draws draws) {
    private static final int HALVINGS = 14;

    SensitivityResults results() {
        List<SensitivityResults.Row> table = Arrays.stream(scenariosOf(null, null))
                .mapToObj(k -> new SensitivityResults.Row(
                        outline.scenarios().get(k).label(), draws.estimate(draw -> draw.scenarios()[k])))
                .toList();
        String note = Arrays.stream(Parameter.values())
                        .anyMatch(specification.sensitivity().of(outline.outcome())::sets)
                ? null
                : "The analysis sets no sensitivity parameter, so the table's rows are all the same.";
        return new SensitivityResults(
                table,
                note,
                Arrays.stream(Parameter.values())
                        .filter(parameter -> scenariosOf(parameter, null).length > 0)
                        .map(parameter -> curve(parameter, null))
                        .toList(),
                grid(false),
                benchmarks(),
                byExposure());
    }

    private SensitivityResults.@Nullable ByExposure byExposure() {
        List<String> values = outline.scenarios().stream()
                .flatMap(scenario -> Stream.ofNullable(scenario.exposure()))
                .distinct()
                .toList();
        return values.isEmpty()
                ? null
                : new SensitivityResults.ByExposure(
                        values,
                        values.stream()
                                .map(value -> curve(Parameter.DROPOUT_SHIFT, value))
                                .toList(),
                        grid(true));
    }

    private List<Outline.Benchmark> benchmarks() {
        return outline.benchmarks().stream()
                .map(one -> new Outline.Benchmark(
                        one.column().equals(outline.outcome()) ? "the earlier outcome" : flow.label(one.column()),
                        one.xi()))
                .toList();
    }

    private SensitivityResults.@Nullable Grid grid(boolean byExposure) {
        List<Outline.Scenario> scenarios = outline.scenarios();
        Map<Double, List<SensitivityResults.Point>> rows = new TreeMap<>();
        int[] points = IntStream.range(0, scenarios.size())
                .filter(k ->
                        scenarios.get(k).across() != null && (scenarios.get(k).exposure() != null) == byExposure)
                .toArray();
        if (points.length == 0) {
            return null;
        }
        for (int k : points) {
            rows.computeIfAbsent(scenarios.get(k).acrossValue(), first -> new ArrayList<>())
                    .add(new SensitivityResults.Point(
                            scenarios.get(k).value(), draws.estimate(draw -> draw.scenarios()[k])));
        }
        Outline.Scenario any = scenarios.get(points[0]);
        return new SensitivityResults.Grid(
                requireNonNull(any.parameter()).key(),
                requireNonNull(any.across()).key(),
                rows.entrySet().stream()
                        .map(row -> new SensitivityResults.GridRow(row.getKey(), row.getValue()))
                        .toList());
    }

    private int[] scenariosOf(@Nullable Parameter parameter, @Nullable String exposure) {
        return IntStream.range(0, outline.scenarios().size())
                .filter(k -> outline.scenarios().get(k).parameter() == parameter
                        && outline.scenarios().get(k).across() == null
                        && Objects.equals(outline.scenarios().get(k).exposure(), exposure))
                .toArray();
    }

    private SensitivityResults.Curve curve(Parameter parameter, @Nullable String exposure) {
        String name = parameter.key() + " (" + parameter.symbol() + ")"
                + (exposure == null
                        ? ""
                        : " of those who left with " + flow.label(outline.exposure()) + " = " + Text.brief(exposure));
        List<Point> points = Arrays.stream(scenariosOf(parameter, exposure))
                .mapToObj(k -> new Point(outline.scenarios().get(k).value(), draws.values(draw -> draw.scenarios()[k])))
                .toList();
        int neutral = IntStream.range(0, points.size())
                .filter(k -> points.get(k).value() == parameter.neutralValue())
                .findFirst()
                .orElseThrow();
        boolean startsAcross = points.get(neutral).side() == 0;
        double[] tipping = IntStream.of(-1, 1)
                .mapToDouble(direction -> tippingPoint(points, neutral, direction))
                .filter(Double::isFinite)
                .toArray();
        boolean flat = points.stream()
                .allMatch(point -> Arrays.equals(point.taus(), points.get(0).taus()));
        String crossing = startsAcross ? "leaves zero" : "includes zero";
        return new SensitivityResults.Curve(
                parameter.key(),
                parameter.symbol(),
                unit(parameter),
                points.stream()
                        .map(point -> new SensitivityResults.Point(point.value(), point.estimate()))
                        .toList(),
                Arrays.stream(tipping)
                        .mapToObj(value -> new SensitivityResults.TippingPoint(value, crossing))
                        .toList(),
                flat
                        ? whyNoEffect(parameter, name)
                        : sentence(parameter, name, points, startsAcross, tipping)
                                + benchmarkSentence(parameter)
                                + (exposure == null ? commonShift(parameter) : ""));
    }

    /** The value nearest the neutral one, in one direction, at which the interval is no longer where it is there. */
    private static double tippingPoint(List<Point> points, int neutral, int direction) {
        int side = points.get(neutral).side();
        for (int k = neutral + direction; k >= 0 && k < points.size(); k += direction) {
            Point before = points.get(k - direction);
            Point after = points.get(k);
            if (after.side() != side) {
                for (int halving = 0; halving < HALVINGS; halving++) {
                    Point middle = before.halfwayTo(after);
                    if (middle.side() == side) {
                        before = middle;
                    } else {
                        after = middle;
                    }
                }
                return after.value();
            }
        }
        return Double.NaN;
    }

    private String sentence(
            Parameter parameter, String name, List<Point> points, boolean startsAcross, double[] tipping) {
        String unit = parameter == Parameter.EXPOSURE_AMONG_DEAD || parameter == Parameter.MONOTONICITY
                ? ""
                : " " + unit(parameter);
        if (tipping.length == 0) {
            return "The 95% interval " + (startsAcross ? "includes" : "excludes") + " zero for every " + name + " from "
                    + Sentences.brief(points.get(0).value()) + " to "
                    + Sentences.brief(points.get(points.size() - 1).value()) + unit + ".";
        }
        return "The 95% interval " + (startsAcross ? "includes" : "excludes") + " zero when " + name
                + " is " + Sentences.brief(parameter.neutralValue()) + ", and first "
                + (startsAcross ? "leaves" : "includes") + " it at "
                + Arrays.stream(tipping).mapToObj(Sentences::brief).collect(Collectors.joining(" or ")) + unit + ".";
    }

    private String benchmarkSentence(Parameter parameter) {
        return benchmarks().stream()
                .filter(any -> parameter == Parameter.UNMEASURED_CONFOUNDING)
                .map(most -> " For scale, leaving out " + Text.brief(most.column())
                        + ", the strongest measured confounder, would have needed about " + Sentences.brief(most.xi())
                        + ".")
                .findFirst()
                .orElse("");
    }

    /** The caution that a dropout shift common to both arms mostly cancels, unless curves by exposure are shown. */
    private String commonShift(Parameter parameter) {
        boolean possible = !comparison.sequential()
                && comparison.exposureKind() != Outline.ExposureKind.AMOUNT
                && comparison.interventions().exposures().isEmpty();
        return parameter == Parameter.DROPOUT_SHIFT
                        && possible
                        && outline.scenarios().stream().allMatch(scenario -> scenario.exposure() == null)
                ? " A shift that all dropouts share mostly cancels; to vary it by exposure, set dropout_shift.by_exposure."
                : "";
    }

    private String whyNoEffect(Parameter parameter, String name) {
        String opening = name + " has no effect here";
        boolean ofDeath = parameter != Parameter.UNMEASURED_CONFOUNDING && parameter != Parameter.DROPOUT_SHIFT;
        if (ofDeath && !flow.anyDeath()) {
            return opening + ", as nobody dies.";
        }
        return opening + ": it acts only "
                + switch (parameter) {
                    case SURVIVOR_DIFFERENCE ->
                        "where survival differs between the two sides"
                                + (comparison.firstExposure() ? ", as with exposure_among_dead." : ".");
                    case MONOTONICITY -> "with survivor_difference, or with strata given history.";
                    case UNMEASURED_CONFOUNDING, MORTALITY_CONFOUNDING ->
                        "where a regime overrules someone's exposure.";
                    case DROPOUT_SHIFT, EXPOSURE_AMONG_DEAD -> "through people who were not seen.";
                };
    }

    private String unit(Parameter parameter) {
        String link = specification.model().family() == ModelOptions.Family.BART ? "probit units" : "log-odds units";
        boolean onLink = outline.binaryOutcome() || comparison.target() != Measure.ALWAYS_SURVIVORS;
        return switch (parameter) {
            case EXPOSURE_AMONG_DEAD -> "share of its upper bound";
            case MONOTONICITY -> "0 independent, 1 monotone";
            case MORTALITY_CONFOUNDING -> "probit units";
            default -> onLink ? link : "units of " + flow.label(outline.outcome());
        };
    }

    /** Every draw's τ at one value of a parameter. */
    private record Point(double value, double[] taus) {
        Estimate estimate() {
            return Draws.defined(taus);
        }

        /** -1 if the interval lies below zero, 1 if above, and 0 if it includes zero. */
        int side() {
            Estimate estimate = estimate();
            return estimate.upper() < 0 ? -1 : estimate.lower() > 0 ? 1 : 0;
        }

        /** The points share their random numbers, so each draw is interpolated on its own. */
        Point halfwayTo(Point other) {
            return new Point(
                    (value + other.value) / 2,
                    IntStream.range(0, taus.length)
                            .mapToDouble(k -> (taus[k] + other.taus[k]) / 2)
                            .toArray());
        }
    }
}

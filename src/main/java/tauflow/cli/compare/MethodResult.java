package tauflow.cli.compare;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import tauflow.compare.Interval;
import tauflow.compare.Method;
import tauflow.compare.weighting.Bootstrapped;
import tauflow.compare.weighting.Weighting;
import tauflow.results.Json;
import tauflow.results.Sentences;

/**
 * One line of a comparison.
 *
 * @param remark what else the table shows of it
 * @param details what else the JSON holds of it
 */
record MethodResult(Method method, Interval interval, String remark, ObjectNode details, List<String> warnings) {

    static MethodResult none(Method method, String reason) {
        return new MethodResult(method, Interval.NONE, "", Json.object().put("error", reason), List.of(reason));
    }

    /** From a run's {@code summary.json}. */
    static MethodResult posterior(Method method, JsonNode summary) {
        JsonNode tau = summary.path("tau");
        ObjectNode details = Json.object();
        Stream.of("sd", "mcse", "rhat", "ess_bulk", "ess_tail").forEach(key -> details.set(key, tau.get(key)));
        Stream.of("draws", "models", "provenance").forEach(key -> details.set(key, summary.get(key)));
        List<String> warnings = new ArrayList<>();
        summary.path("warnings").forEach(warning -> warnings.add(warning.asText()));
        Interval interval = new Interval(
                Json.number(tau.path("mean")), Json.number(tau.path("lower")), Json.number(tau.path("upper")));
        return new MethodResult(method, interval, "", details, warnings);
    }

    static MethodResult bootstrapped(Method method, Weighting weighting, Bootstrapped result) {
        ObjectNode details = Json.object().put("resamples", result.resamples()).put("failed", result.failed());
        List<String> warnings = new ArrayList<>(weighting.warnings());
        if (result.failed() > 0) {
            warnings.add(
                    result.failed() + " of " + result.resamples()
                            + " resamples gave no estimate and are left out of the"
                            + " interval, which may then be too narrow. The usual cause is a wave with so few newly exposed people that a resample has none, or predicts them all.");
        }
        String remark = "";
        if (method != Method.TMLE) {
            DoubleSummaryStatistics weights = weighting.weights(method == Method.IPTW_SW);
            details.putObject("weights").put("min", weights.getMin()).put("max", weights.getMax());
            remark = method.label() + "'s weights run from " + brief(weights.getMin()) + " to "
                    + brief(weights.getMax()) + ".";
        }
        return new MethodResult(method, result.interval(), remark, details, warnings);
    }

    ObjectNode json() {
        ObjectNode json = Json.object().put("method", method.label());
        json.set("mean", Json.number(interval.mean()));
        json.set("lower", Json.number(interval.lower()));
        json.set("upper", Json.number(interval.upper()));
        return json.setAll(details);
    }

    private static String brief(double weight) {
        return Sentences.fixed(weight, Sentences.decimals(weight / 10));
    }
}

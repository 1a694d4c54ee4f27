package tauflow.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Analysis;
import tauflow.causal.DrawResult;
import tauflow.causal.Outline;
import tauflow.causal.Specification;
import tauflow.causal.WaveResult;
import tauflow.summary.Diagnostics;
import tauflow.summary.Estimate;

/** Writes {@code summary.json}: the same draws always give the same document, apart from its provenance. */
public final class SummaryDocument {
    private static final int DENSITY_BINS = 40;

    private final Analysis analysis;
    private final int version;
    private final Description description;
    private final Instant submitted;

    public SummaryDocument(Analysis analysis, int version, Description description, Instant submitted) {
        this.analysis = analysis;
        this.version = version;
        this.description = description;
        this.submitted = submitted;
    }

    /** The document of a version of which nothing more is known. */
    public static ObjectNode bare(String name, int version, State state, @Nullable String error) {
        return withNoEstimates(
                        Json.object()
                                .put("name", name)
                                .put("version", version)
                                .put("state", state.label())
                                .put("draws", 0),
                        error)
                .set("warnings", Json.object().arrayNode());
    }

    private static ObjectNode withNoEstimates(ObjectNode json, @Nullable String error) {
        if (error != null) {
            json.put("error", error);
        }
        json.putNull("tau").putNull("mean_exposed").putNull("mean_unexposed").putArray("waves");
        return json;
    }

    /** The document of a version with no estimates: one that has no draws yet, or that stopped short. */
    public ObjectNode without(State state, int draws, @Nullable String error) {
        return tail(withNoEstimates(head(state, draws), error), state, 0, 0, description.warnings());
    }

    /**
     * The document of a version with draws.
     *
     * @param fitted how many of the models were fitted for this version, and not reused
     */
    public ObjectNode with(State state, Draws draws, int fitted) {
        Outline outline = description.outline();
        ObjectNode json = head(state, draws.all().size());
        double[] taus = draws.values(DrawResult::tau);
        Estimate tau = Estimate.of(taus);
        Diagnostics diagnostics = draws.diagnostics();
        double negative =
                (double) Arrays.stream(taus).filter(value -> value < 0).count() / taus.length;
        ObjectNode tauJson = Json.of(tau);
        tauJson.set("mcse", Json.number(diagnostics.mcse()));
        tauJson.set("rhat", Json.number(diagnostics.rhat()));
        tauJson.set("ess_bulk", Json.number(diagnostics.essBulk()));
        tauJson.set("ess_tail", Json.number(diagnostics.essTail()));
        json.set("tau", tauJson.put("probability_negative", negative));
        json.set("mean_exposed", Json.of(draws.estimate(DrawResult::meanExposed)));
        json.set("mean_unexposed", Json.of(draws.estimate(DrawResult::meanUnexposed)));
        Estimate ratio =
                outline.binaryOutcome() ? draws.estimate(draw -> draw.meanExposed() / draw.meanUnexposed()) : null;
        if (ratio != null) {
            json.set("risk_ratio", Json.of(ratio));
        }
        if (state == State.COMPLETE) {
            json.put("answer", Sentences.answer(analysis.specification(), description, tau, negative, ratio));
        }
        List<String> warnings = new ArrayList<>(description.warnings());
        addWaves(json.putArray("waves"), draws, warnings);
        if (!outline.subgroups().isEmpty()) {
            json.set("subgroups", SubgroupSection.of(outline, draws));
        }
        if (!outline.scenarios().isEmpty()) {
            json.set("sensitivity_analysis", new SensitivitySection(analysis.specification(), outline, draws).toJson());
        }
        json.set("posterior", density(taus));
        json.set(
                "checks",
                new ChecksSection(analysis.specification(), outline, draws, warnings).toJson(tau, diagnostics));
        // A chain that is still short fails every check, which would only alarm.
        return tail(
                json,
                state,
                fitted,
                outline.models().size() - fitted,
                state == State.COMPLETE ? warnings : description.warnings());
    }

    private ObjectNode head(State state, int draws) {
        Specification specification = analysis.specification();
        Outline outline = description.outline();
        ObjectNode json = Json.object()
                .put("name", analysis.name())
                .put("version", version)
                .put("state", state.label())
                .put("draws", draws)
                .put("draws_planned", specification.sampling().draws());
        ObjectNode estimand = json.putObject("estimand")
                .put("kind", specification.onset().isPresent() ? "lasting" : "first_exposure")
                .put("exposure", outline.exposure())
                .put("outcome", outline.outcome())
                .put("scale", outline.binaryOutcome() ? "risk_difference" : "mean_difference")
                .put("survey_weighted", outline.surveyWeighted())
                .put("text", Sentences.estimand(specification, description));
        specification.onset().ifPresent(onset -> estimand.put("onset", onset));
        return json;
    }

    private ObjectNode tail(ObjectNode json, State state, int fitted, int reused, List<String> warnings) {
        json.set("cohort", description.cohort());
        json.putObject("models").put("fitted", fitted).put("reused", reused);
        warnings.forEach(json.putArray("warnings")::add);
        ObjectNode provenance = json.putObject("provenance")
                .put("tauflow", Release.version())
                .put("seed", analysis.specification().sampling().seed())
                .put("data_hash", description.dataHash())
                .put("baseline", description.outline().baseline())
                .put("model_revision", description.modelRevision())
                .put("java", Runtime.version().toString())
                .put("submitted_at", submitted.toString());
        if (state != State.RUNNING) {
            provenance.put(
                    "finished_at", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString());
        }
        provenance.set("settings", Json.parse(analysis.toJson()));
        return json;
    }

    private void addWaves(ArrayNode waves, Draws draws, List<String> warnings) {
        for (Outline.Contrast contrast : description.outline().contrasts()) {
            int index = waves.size();
            Function<ToDoubleFunction<WaveResult>, double[]> values = quantity ->
                    draws.values(draw -> quantity.applyAsDouble(draw.waves().get(index)));
            ObjectNode wave = waves.addObject()
                    .put("wave", contrast.wave())
                    .put("label", description.label(contrast.wave()))
                    .put("exposed", contrast.exposed())
                    .put("unexposed", contrast.unexposed());
            WaveQuantity.SUMMARISED.forEach(
                    quantity -> wave.set(quantity.name(), Json.of(Draws.defined(values.apply(quantity.value())))));
            long empty = Arrays.stream(values.apply(WaveResult::effect))
                    .filter(Double::isNaN)
                    .count();
            if (empty > 0) {
                warnings.add("wave " + contrast.wave() + " kept no pseudo-person in " + empty + " of "
                        + draws.all().size() + " draws, where it has weight 0; see overlap");
            }
            if (Draws.defined(values.apply(w -> w.survivalExposed() - w.survivalUnexposed()))
                            .lower()
                    > 0) {
                warnings.add(
                        "at wave " + contrast.wave()
                                + " the exposed outlive the unexposed, against the assumption that exposure saves no life; survivor_difference has no effect there");
            }
        }
    }

    private static ObjectNode density(double[] taus) {
        double from = Arrays.stream(taus).min().orElseThrow();
        double width = (Arrays.stream(taus).max().orElseThrow() - from) / DENSITY_BINS;
        double[] shares = new double[DENSITY_BINS];
        for (double tau : taus) {
            shares[Math.min(DENSITY_BINS - 1, (int) ((tau - from) / width))] += 1.0 / taus.length;
        }
        return Json.object().put("from", from).put("width", width).set("shares", Json.plotted(shares));
    }
}

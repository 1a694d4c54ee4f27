package tauflow.results;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.PlannedComparison;
import tauflow.summary.Estimate;

/**
 * Every estimate of an analysis as one long table, in the same terms for every question. It is read from the findings,
 * so the summary of any release has one.
 */
@Internal
public final class EstimateTable {
    /**
     * A regime's own course of an outcome, or its contrast with a reference.
     *
     * @param outcome null for survival
     */
    public record Subject(
            @Nullable String outcome,
            String regime,
            @Nullable String reference) {
        /** The course of one side. */
        public Subject side(String name) {
            return new Subject(outcome, name, null);
        }

        private Subject survival() {
            return new Subject(null, regime, reference);
        }
    }

    /**
     * What one row estimates.
     *
     * @param wave null for a value that is pooled over waves
     * @param group {@code column=level}; null for everyone
     * @param scenario a row of the sensitivity table; null for the main analysis
     */
    public record Key(
            Subject subject,
            Measure measure,
            @Nullable Integer wave,
            @Nullable String group,
            @Nullable String scenario) {}

    private final Map<Key, Estimate> rows = new LinkedHashMap<>();
    private final Measure target;
    private final List<Subject> contrasts;

    /** @param outcome null where the question is survival */
    public EstimateTable(PlannedComparison comparison, @Nullable String outcome, Findings findings) {
        target = comparison.target();
        contrasts = comparison.compared().stream()
                .map(regime -> new Subject(outcome, regime, comparison.reference()))
                .toList();
        Subject first = contrasts.get(0);
        Integer wave = comparison.tauWave();
        add(first, target, wave, requireNonNull(findings.tau()).estimate());
        add(first, Measure.RISK_RATIO, wave, findings.riskRatio());
        addBounds(first, wave, findings.bounds());
        findings.contrasts().forEach(one -> addWaves(new Subject(outcome, one.regime(), one.reference()), one.waves()));
        findings.regimes().forEach(one -> addWaves(first.side(one.name()), one.waves()));
        addSides(target, wave, findings.meanExposed(), findings.meanUnexposed());
        for (Findings.WaveEffect one : findings.waves()) {
            add(first, target, one.wave(), one.effect());
            addBounds(first, one.wave(), one.bounds());
            addSides(target, one.wave(), one.meanExposed(), one.meanUnexposed());
            Measure survival = target == Measure.RISK ? Measure.EVENT_FREE : Measure.ALIVE;
            addSides(survival, one.wave(), one.survivalExposed(), one.survivalUnexposed());
        }
        for (Findings.Subgrouping column : findings.subgroups()) {
            column.levels()
                    .forEach(level -> rows.put(
                            new Key(first, target, wave, column.column() + "=" + level.level(), null), level.tau()));
        }
        if (findings.sensitivityAnalysis() != null) {
            findings.sensitivityAnalysis()
                    .table()
                    .forEach(row -> rows.put(new Key(first, target, wave, null, row.scenario()), row.tau()));
        }
        findings.otherOutcomes()
                .forEach(other -> new EstimateTable(
                                other.comparison(), other.estimand().outcome(), other.findings())
                        .rows.forEach(rows::putIfAbsent));
    }

    /** The first is τ. */
    public Map<Key, Estimate> rows() {
        return Collections.unmodifiableMap(rows);
    }

    /** The first gives τ. */
    public List<Subject> contrasts() {
        return contrasts;
    }

    /** For everyone in the main analysis; null where the measure does not apply. */
    public @Nullable Estimate get(Subject subject, Measure measure, @Nullable Integer wave) {
        return rows.get(key(subject, measure, wave));
    }

    private Key key(Subject subject, Measure measure, @Nullable Integer wave) {
        boolean ofSurvival = switch (measure) {
            case ALIVE, ALIVE_RATIO, ALIVE_UNDER_BOTH -> true;
            case RESTRICTED_MEAN_TIME -> target != Measure.RISK;
            default -> false;
        };
        return new Key(ofSurvival ? subject.survival() : subject, measure, wave, null, null);
    }

    private void addWaves(Subject subject, List<RegimeResults.Measures> waves) {
        for (RegimeResults.Measures wave : waves) {
            Stream.of(Measure.values()).forEach(measure -> add(subject, measure, wave.wave(), wave.get(measure)));
            addBounds(subject, wave.wave(), wave.bounds());
        }
    }

    private void addSides(
            Measure measure, @Nullable Integer wave, @Nullable Estimate regime, @Nullable Estimate reference) {
        Subject first = contrasts.get(0);
        add(first.side(first.regime()), measure, wave, regime);
        add(first.side(requireNonNull(first.reference())), measure, wave, reference);
    }

    private void addBounds(Subject subject, @Nullable Integer wave, @Nullable EffectBounds bounds) {
        if (bounds != null) {
            add(subject, Measure.BOUND_LOW, wave, bounds.low());
            add(subject, Measure.BOUND_HIGH, wave, bounds.high());
        }
    }

    /** The findings repeat some numbers, and the table has each once. */
    private void add(Subject subject, Measure measure, @Nullable Integer wave, @Nullable Estimate estimate) {
        if (estimate != null) {
            rows.putIfAbsent(key(subject, measure, wave), estimate);
        }
    }
}

package tauflow.report.tables;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.cohort.Text;
import tauflow.results.AnalysisSummary;
import tauflow.results.Findings;
import tauflow.results.RegimeResults;
import tauflow.results.RegimeResults.Measures;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** The regimes and their contrasts as tables. */
@Internal
public final class RegimeTables {
    private final Findings findings;
    private final AnalysisSummary.Comparison comparison;
    private final MeasureNames names;
    private final boolean anyDeath;

    public RegimeTables(AnalysisSummary summary) {
        findings = summary.findings();
        AnalysisSummary.Estimand estimand = requireNonNull(summary.estimand());
        comparison = requireNonNull(estimand.comparison());
        anyDeath = requireNonNull(summary.cohort()).waves().stream().anyMatch(wave -> wave.dead() > 0);
        names = new MeasureNames(
                estimand,
                anyDeath,
                Sentences.decimals(requireNonNull(summary.tau()).estimate().sd()));
    }

    public MeasureNames names() {
        return names;
    }

    public String title(String regime) {
        return Text.brief(findings.regimes().stream()
                .filter(one -> one.name().equals(regime))
                .findFirst()
                .orElseThrow()
                .title());
    }

    public String title(RegimeResults.Contrast contrast) {
        return title(contrast.regime()) + " against " + title(contrast.reference());
    }

    /** The measures that some wave has and that say something, τ's first. Where nobody can die, survival says nothing. */
    public List<Measure> shown(List<Measures> waves) {
        Set<Measure> lead = Set.of(comparison.target(), Measure.MEAN);
        return Arrays.stream(Measure.values())
                .filter(measure -> waves.stream().anyMatch(wave -> wave.get(measure) != null))
                .filter(measure -> (anyDeath && !comparison.deathRemoved())
                        || lead.contains(measure)
                        || measure == Measure.RISK_RATIO
                        || (measure == Measure.RESTRICTED_MEAN_TIME && comparison.target() == Measure.RISK))
                .sorted(Comparator.comparing(measure -> !lead.contains(measure)))
                .toList();
    }

    /** A row a regime, at τ's wave. */
    public Tabulation regimes(boolean intervals) {
        List<Measure> measures = shown(findings.regimes().get(0).waves());
        List<List<String>> rows = findings.regimes().stream()
                .map(regime -> Tabulation.cells(title(regime.name()), measures, measure -> {
                    Estimate estimate = RegimeResults.at(regime.waves(), comparison.wave(), measure);
                    return intervals || estimate == null
                            ? names.figures(measure, estimate)
                            : names.centre(measure, estimate);
                }))
                .toList();
        return new Tabulation(
                "Each regime at wave " + comparison.wave(), 1, Tabulation.cells("Regime", measures, names::of), rows);
    }

    /** A row a measure, at τ's wave. */
    public Tabulation contrast(RegimeResults.Contrast contrast) {
        Tabulation table = new Tabulation(
                "At wave " + comparison.wave() + ": " + title(contrast), 1, "Measure", "Estimate", "95% interval");
        for (Measure measure : shown(contrast.waves())) {
            Estimate estimate = RegimeResults.at(contrast.waves(), comparison.wave(), measure);
            boolean tau = measure == comparison.target()
                    && contrast.equals(findings.contrasts().get(0));
            if (estimate != null) {
                table.row(
                        names.ofContrast(measure) + (tau ? " (τ)" : ""),
                        names.centre(measure, estimate),
                        names.interval(measure, estimate));
            }
        }
        return table;
    }

    /** τ's measure in each contrast but τ's own. */
    public Tabulation otherContrasts() {
        Measure target = comparison.target();
        Tabulation table = new Tabulation(
                names.ofContrast(target) + ", at wave " + comparison.wave(), 1, "Contrast", "Estimate (95% interval)");
        findings.contrasts().stream()
                .skip(1)
                .forEach(contrast -> table.row(
                        title(contrast),
                        names.figures(target, RegimeResults.at(contrast.waves(), comparison.wave(), target))));
        return table;
    }

    /** A row a wave, and a column for each regime or contrast. */
    public Tabulation byWave(String caption, Measure measure, Map<String, List<Measures>> columns) {
        List<Measures> all = columns.values().iterator().next().stream()
                .filter(wave -> wave.get(measure) != null)
                .toList();
        List<Measures> waves = Tabulation.spaced(all, Tabulation.MOST_WAVES);
        List<String> titles = List.copyOf(columns.keySet());
        List<List<String>> rows = waves.stream()
                .map(wave -> Tabulation.cells(
                        Sentences.wave(wave.wave(), wave.label()),
                        titles,
                        title -> names.figures(
                                measure, RegimeResults.at(requireNonNull(columns.get(title)), wave.wave(), measure))))
                .toList();
        return new Tabulation(
                caption + (waves.size() < all.size() ? ", at evenly spaced waves" : ", by wave"),
                1,
                Tabulation.cells("Wave", titles, title -> title),
                rows);
    }

    /** The regimes before any draw, with their followers at the first and last waves that they set. */
    public static Tabulation planned(Outline.Regimes regimes) {
        List<Integer> followers = regimes.arms().get(0).followers();
        List<Integer> set = IntStream.range(0, followers.size())
                .filter(wave -> followers.get(wave) >= 0)
                .boxed()
                .toList();
        List<Integer> waves = set.size() <= 2 ? set : List.of(set.get(0), set.get(set.size() - 1));
        List<String> headings = new ArrayList<>(List.of("Regime", "Rule"));
        waves.forEach(wave -> headings.add("Wave " + wave));
        List<List<String>> rows = new ArrayList<>();
        for (Outline.Arm arm : regimes.arms()) {
            List<String> row = new ArrayList<>(
                    List.of(arm.name() + (arm.name().equals(regimes.reference()) ? " (reference)" : ""), arm.words()));
            waves.forEach(wave -> row.add(Sentences.count(arm.followers().get(wave))));
            rows.add(row);
        }
        return new Tabulation("Regimes, and the people seen at a wave who had followed them so far", 2, headings, rows);
    }
}

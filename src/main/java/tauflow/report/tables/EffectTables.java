package tauflow.report.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.results.EstimateTable.Subject;
import tauflow.results.Findings;
import tauflow.results.RegimeResults;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/**
 * The regimes and their contrasts as tables. Those of τ's wave have no rows where τ is pooled over waves.
 *
 * @param intervals whether a regime's own values have theirs, for which a terminal has no room
 */
@Internal
public record EffectTables(SummaryView result, boolean intervals) {
    public MeasureNames names() {
        return new MeasureNames(result);
    }

    public List<Subject> contrasts() {
        return result.estimates().contrasts();
    }

    /** Each regime's own course. */
    public List<Subject> courses() {
        return result.comparison().regimes().stream()
                .map(arm -> contrasts().get(0).side(arm.name()))
                .toList();
    }

    /** The waves at which there is an estimate. */
    public List<Integer> waves(Subject subject, Measure measure) {
        return IntStream.rangeClosed(0, result.comparison().lastWave())
                .filter(wave -> result.estimates().get(subject, measure, wave) != null)
                .boxed()
                .toList();
    }

    /** The measures worth showing, the outcome's first. Those of survival are left out where nobody can die. */
    public List<Measure> shown(Subject subject) {
        // A regime's always-survivors depend on the contrast, so its own survivors' mean is shown where there is one.
        Measure lead =
                waves(subject, Measure.MEAN).isEmpty() ? result.comparison().target() : Measure.MEAN;
        return Arrays.stream(Measure.values())
                .filter(measure -> RegimeResults.listed(measure)
                        && !waves(subject, measure).isEmpty())
                .filter(measure -> measure != Measure.ALWAYS_SURVIVORS || measure == lead)
                .filter(measure ->
                        (result.cohort().anyDeath() && !result.comparison().deathRemoved())
                                || measure == lead
                                || measure == Measure.RISK_RATIO
                                || (measure == Measure.RESTRICTED_MEAN_TIME && result.event()))
                .sorted(Comparator.comparing(measure -> measure != lead))
                .toList();
    }

    /** One row per regime, at τ's wave. */
    public Tabulation regimes() {
        Integer wave = result.comparison().tauWave();
        List<Measure> measures = shown(courses().get(0));
        List<List<String>> rows = courses().stream()
                .filter(any -> wave != null)
                .map(regime -> Tabulation.cells(result.title(regime), measures, measure -> cell(regime, measure, wave)))
                .toList();
        return new Tabulation(
                "Each regime at " + lastWave(), 1, Tabulation.cells("Regime", measures, names()::of), rows);
    }

    /** One row per measure, at τ's wave. */
    public Tabulation contrast(Subject contrast) {
        Integer wave = result.comparison().tauWave();
        Tabulation table = new Tabulation(
                "At " + lastWave() + ": " + result.title(contrast), 1, "Measure", "Estimate", "95% interval");
        for (Measure measure : shown(contrast)) {
            Estimate estimate = result.estimates().get(contrast, measure, wave);
            boolean tau = measure == result.comparison().target()
                    && contrast.equals(contrasts().get(0));
            if (wave != null && estimate != null) {
                table.row(
                        names().ofContrast(measure) + (tau ? " (τ)" : ""),
                        names().centre(measure, estimate),
                        names().interval(measure, estimate));
            }
        }
        return table;
    }

    /** τ's measure in each contrast but τ's own. */
    public Tabulation otherContrasts() {
        Measure target = result.comparison().target();
        Tabulation table = new Tabulation(
                names().ofContrast(target) + ", " + result.when(), 1, "Contrast", "Estimate (95% interval)");
        contrasts().stream()
                .skip(1)
                .forEach(contrast -> table.row(
                        result.title(contrast),
                        cell(contrast, target, result.comparison().tauWave())));
        return table;
    }

    /** τ's contrast and its two sides. */
    public Tabulation tauByWave() {
        return byWave(
                result.comparison().target(),
                Stream.concat(Stream.of(contrasts().get(0)), sides().stream()).toList());
    }

    /** One row per wave, and one for their average if τ is pooled; and a column for each regime or contrast. */
    public Tabulation byWave(Measure measure, List<Subject> columns) {
        List<Integer> all = waves(columns.get(0), measure);
        List<Integer> waves = listed(all);
        List<List<String>> rows = new ArrayList<>();
        waves.forEach(wave -> rows.add(Tabulation.cells(label(wave), columns, column -> cell(column, measure, wave))));
        if (result.estimates().get(columns.get(0), measure, null) != null) {
            rows.add(Tabulation.cells("All (τ)", columns, column -> cell(column, measure, null)));
        }
        return new Tabulation(
                names().of(measure) + (waves.size() < all.size() ? ", at evenly spaced waves" : ", by wave")
                        + ": posterior mean (95% credible interval)",
                1,
                Tabulation.cells(result.timeline().heading(), columns, this::heading),
                rows);
    }

    /** The people seen on τ's two sides, and where τ is of survivors, the chance of being one. */
    public Tabulation peopleByWave() {
        List<Subject> alive = result.amongSurvivors() ? sides() : List.of();
        List<String> headings = new ArrayList<>(
                Tabulation.cells(result.timeline().heading(), sides(), side -> "Seen: " + result.title(side)));
        alive.forEach(side -> headings.add("Alive: " + result.title(side)));
        List<List<String>> rows = new ArrayList<>();
        for (Findings.WaveEffect wave : listed(result.findings().waves())) {
            List<String> row = new ArrayList<>(
                    List.of(label(wave.wave()), Sentences.count(wave.exposed()), Sentences.count(wave.unexposed())));
            alive.forEach(side -> row.add(cell(side, Measure.ALIVE, wave.wave())));
            rows.add(row);
        }
        String survival =
                alive.isEmpty() ? "" : ", and the " + names().of(Measure.ALIVE).toLowerCase(Locale.ROOT);
        return new Tabulation("People seen who had followed each regime" + survival, 1, headings, rows);
    }

    private List<Subject> sides() {
        Subject first = contrasts().get(0);
        return List.of(
                first.side(first.regime()), first.side(result.comparison().reference()));
    }

    /** Every wave that enters τ is listed. */
    private <W> List<W> listed(List<W> waves) {
        return result.comparison().averaged() ? waves : Tabulation.spaced(waves, Tabulation.MOST_WAVES);
    }

    private String heading(Subject column) {
        return result.title(column.regime())
                + (column.reference() == null ? "" : " less " + result.title(column.reference()));
    }

    private String label(int wave) {
        return result.timeline().cell(wave);
    }

    private String lastWave() {
        return result.timeline().name(result.comparison().lastWave());
    }

    private String cell(Subject subject, Measure measure, @Nullable Integer wave) {
        return names().figures(
                        measure,
                        result.estimates().get(subject, measure, wave),
                        intervals || subject.reference() != null);
    }
}

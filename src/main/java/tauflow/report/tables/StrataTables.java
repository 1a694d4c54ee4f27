package tauflow.report.tables;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.results.EstimateTable.Subject;
import tauflow.results.Findings;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/** How far the always-survivors' effect rests on what is assumed about who they are. */
@Internal
public record StrataTables(SummaryView result) {
    /** No rows where survival cannot differ. */
    public Tabulation bounds() {
        Tabulation table = new Tabulation(
                "Bounds on the effect, which need no Δ",
                1,
                "Effect",
                "Lowest (95% interval)",
                "Highest (95% interval)");
        List<Subject> contrasts = result.estimates().contrasts();
        List<Integer> waves = result.comparison().waves();
        if (waves.size() > 1) {
            for (int wave : Tabulation.spaced(waves, Tabulation.MOST_WAVES)) {
                add(table, Sentences.capital(result.timeline().name(wave)), contrasts.get(0), wave);
            }
        }
        for (Subject contrast : contrasts) {
            add(
                    table,
                    contrast.equals(contrasts.get(0)) ? "τ" : result.title(contrast),
                    contrast,
                    result.comparison().tauWave());
        }
        return table;
    }

    private void add(Tabulation table, String name, Subject contrast, @Nullable Integer wave) {
        Estimate low = result.estimates().get(contrast, Measure.BOUND_LOW, wave);
        Estimate high = result.estimates().get(contrast, Measure.BOUND_HIGH, wave);
        if (low != null) {
            table.row(name, Sentences.estimate(low, result.decimals()), Sentences.estimate(high, result.decimals()));
        }
    }

    /** Both forms of strata and why they differ, if they do. */
    public Optional<String> bothForms() {
        return Optional.ofNullable(result.findings().otherStrata())
                .filter(Findings.OtherStrata::differs)
                .map(other -> {
                    String own = Sentences.estimate(result.tau(), result.decimals());
                    String theirs = Sentences.estimate(other.tau(), result.decimals());
                    boolean overall = other.strata() == Question.Strata.OVERALL;
                    return "τ is " + (overall ? own : theirs) + " with estimand.strata: given_history, and "
                            + (overall ? theirs : own)
                            + " with overall; this analysis uses " + (overall ? "given_history" : "overall")
                            + ". They differ because what was measured predicts both the outcome and who would live only one way."
                            + " given_history allows for that. overall does not, so with Δ = 0 it compares survivors who differ in their measured frailty.";
                });
    }
}

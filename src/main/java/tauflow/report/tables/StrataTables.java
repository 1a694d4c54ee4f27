package tauflow.report.tables;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Question;
import tauflow.cohort.Text;
import tauflow.results.EffectBounds;
import tauflow.results.Findings;
import tauflow.results.Sentences;

/** How far the always-survivors' effect rests on what is assumed about who they are. */
@Internal
public record StrataTables(Findings findings) {
    /** No rows where survival cannot differ. */
    public Tabulation bounds() {
        Tabulation table = new Tabulation(
                "Bounds on the effect, which need no Δ",
                1,
                "Effect",
                "Lowest (95% interval)",
                "Highest (95% interval)");
        if (findings.waves().size() > 1) {
            Tabulation.spaced(findings.waves(), Tabulation.MOST_WAVES)
                    .forEach(wave -> add(table, "Wave " + Sentences.wave(wave.wave(), wave.label()), wave.bounds()));
        }
        add(table, "τ", findings.bounds());
        findings.contrasts().stream()
                .skip(1)
                .forEach(contrast -> add(
                        table,
                        Text.brief(contrast.regime()) + " against " + Text.brief(contrast.reference()),
                        contrast.waves().get(contrast.waves().size() - 1).bounds()));
        return table;
    }

    private void add(Tabulation table, String name, @Nullable EffectBounds bounds) {
        if (bounds != null) {
            table.row(
                    name, Sentences.estimate(bounds.low(), decimals()), Sentences.estimate(bounds.high(), decimals()));
        }
    }

    /** Both forms of strata and why they differ, if they do. */
    public Optional<String> bothForms() {
        return Optional.ofNullable(findings.otherStrata())
                .filter(Findings.OtherStrata::differs)
                .map(other -> {
                    String own =
                            Sentences.estimate(requireNonNull(findings.tau()).estimate(), decimals());
                    String theirs = Sentences.estimate(other.tau(), decimals());
                    boolean overall = other.strata() == Question.Strata.OVERALL;
                    return "τ is " + (overall ? own : theirs) + " with estimand.strata: given_history, and "
                            + (overall ? theirs : own)
                            + " with overall; this analysis uses " + (overall ? "given_history" : "overall")
                            + ". They differ because what was measured predicts both the outcome and who would live only one way."
                            + " given_history allows for that. overall does not, so with Δ = 0 it compares survivors who differ in their measured frailty.";
                });
    }

    private int decimals() {
        return Sentences.decimals(requireNonNull(findings.tau()).estimate().sd());
    }
}

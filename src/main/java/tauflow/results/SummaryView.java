package tauflow.results;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.Measure;
import tauflow.causal.PlannedComparison;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.summary.Diagnostics;
import tauflow.summary.Estimate;

/** A summary as its views read it: the plan, the table of estimates, and shared names. A view asks only for parts that the state has. */
@Internal
public final class SummaryView {
    private final AnalysisSummary summary;
    private @Nullable AnalysisPlan plan;
    private @Nullable EstimateTable estimates;

    public SummaryView(AnalysisSummary summary) {
        this.summary = summary;
        plan = summary.plan();
    }

    public AnalysisSummary summary() {
        return summary;
    }

    public AnalysisPlan plan() {
        if (plan == null) {
            plan = EarlierPlan.of(this);
        }
        return plan;
    }

    public EstimateTable estimates() {
        if (estimates == null) {
            estimates = new EstimateTable(comparison(), estimand().outcome(), findings());
        }
        return estimates;
    }

    public PlannedComparison comparison() {
        return plan().comparison();
    }

    /** The same view of each outcome that τ does not describe. A summary that was cut to its headline has none. */
    public List<SummaryView> otherOutcomes() {
        return findings().otherOutcomes().stream()
                .filter(any -> summary.plan() != null)
                .map(other -> new SummaryView(summary.of(other)))
                .toList();
    }

    public boolean complete() {
        return summary.state() == State.COMPLETE;
    }

    public boolean estimated() {
        Findings.Tau tau = summary.tau();
        return tau != null && Double.isFinite(tau.estimate().mean());
    }

    public Findings findings() {
        return summary.findings();
    }

    public Estimate tau() {
        return requireNonNull(summary.tau()).estimate();
    }

    public Diagnostics diagnostics() {
        return requireNonNull(summary.tau()).diagnostics();
    }

    public CheckResults checks() {
        return requireNonNull(findings().checks());
    }

    public AnalysisSummary.Estimand estimand() {
        return requireNonNull(summary.estimand());
    }

    public Flow cohort() {
        return requireNonNull(summary.cohort());
    }

    public Timeline timeline() {
        Provenance provenance = summary.provenance();
        return Timeline.of(
                cohort(),
                provenance == null ? Json.object() : provenance.settings().json());
    }

    public Provenance provenance() {
        return requireNonNull(summary.provenance());
    }

    public StoredSettings.Described settings() {
        return provenance().settings().described();
    }

    /** Whether what is compared is a chance: of a 0/1 outcome, an event, or being alive. */
    public boolean binary() {
        return estimand().scale() != AnalysisSummary.Estimand.Scale.MEAN_DIFFERENCE;
    }

    /** Whether the outcome is a first event. */
    public boolean event() {
        return comparison().target() == Measure.RISK;
    }

    /** Whether τ is confined to the people who would be alive either way. */
    public boolean amongSurvivors() {
        return comparison().target() == Measure.ALWAYS_SURVIVORS && cohort().anyDeath();
    }

    public boolean weighted() {
        return estimand().surveyWeighted();
    }

    /** Whether pseudo-people start from cells of the baseline, and not from whole rows. */
    public boolean dirichletBaseline() {
        return provenance().baseline().equals("dirichlet");
    }

    /** Short enough for an axis. */
    public String outcome() {
        return Text.brief(cohort().label(requireNonNull(estimand().outcome())));
    }

    public String exposure() {
        List<String> several = comparison().interventions().exposures();
        return several.isEmpty() ? Text.brief(cohort().label(estimand().exposure())) : labels(several);
    }

    /** Some columns, as a list in a sentence. */
    public String labels(List<String> columns) {
        return Text.list(
                columns.stream()
                        .map(column -> Text.brief(cohort().label(column)))
                        .toList(),
                "and");
    }

    /** What regimes set, such as "exposure (smokes = 0)". Results stored before release 0.3 do not say which value is exposed. */
    public String intervention() {
        return comparison().firstExposure() && estimand().exposedAs() != null
                ? "exposure (" + exposure() + " = " + estimand().exposedAs() + ")"
                : exposure();
    }

    /** Of a regime, or of its contrast. */
    public String title(EstimateTable.Subject subject) {
        return title(subject.regime()) + (subject.reference() == null ? "" : " against " + title(subject.reference()));
    }

    public String title(String regime) {
        return Text.brief(Labels.title(comparison().regime(regime), cohort()));
    }

    /** What τ is the effect of. */
    public String cause() {
        return intervention() + ": " + title(estimates().contrasts().get(0));
    }

    /** Which waves τ describes. */
    public String when() {
        return comparison().averaged() && comparison().waves().size() > 1
                ? "averaged over waves"
                        + (cohort().anyDeath() || comparison().withinOverlap()
                                ? " by the share who would be alive either way"
                                : "")
                        + (comparison().withinOverlap() ? " and within the overlap" : "")
                : "at " + timeline().name(comparison().lastWave());
    }

    /** What always-survivors are found within. */
    public String stratum() {
        return comparison().firstExposure() ? "history before exposure" : "wave-0 history";
    }

    /** What the regimes are compared by. */
    public String measure() {
        return estimand().outcome() == null
                ? requireNonNull(estimand().measure())
                : (binary() ? "risk of " : "mean ") + outcome();
    }

    public String effectAxis() {
        return "Difference in " + measure();
    }

    /** The names of the columns that have a role. */
    public List<String> variables(String role) {
        return cohort().variables().stream()
                .filter(variable -> variable.role().equals(role))
                .map(Flow.VariableType::label)
                .toList();
    }

    /** As the answer rounds τ. */
    public int decimals() {
        return Sentences.decimals(tau().sd());
    }
}

package tauflow.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.cohort.Filter;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.report.tables.Tabulation;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** The trial that an analysis stands in for, beside what was done with the data. */
final class EmulatedTrial {
    private static final int MOST_NAMED = 25;

    private final SummaryView result;
    private final PlannedComparison comparison;
    private final Flow cohort;
    private final JsonNode settings;
    private final Tabulation table =
            new Tabulation("The target trial, and its emulation", 3, "Component", "The trial would", "This analysis");

    private EmulatedTrial(SummaryView result) {
        this.result = result;
        comparison = result.comparison();
        cohort = result.cohort();
        settings = result.provenance().settings().json();
    }

    static void addTo(Page page, SummaryView result) {
        EmulatedTrial trial = new EmulatedTrial(result);
        trial.eligibility();
        trial.strategies();
        trial.assignment();
        trial.followUp();
        trial.outcome();
        trial.contrast();
        trial.assumptions();
        trial.analysis();
        page.section("Emulated trial");
        page.add(HtmlTable.of(trial.table, "protocol"));
        page.paragraph(
                "The components follow the TARGET statement (Cashin et al. 2025). Add what the data do not say: their source and dates, and how each variable was measured.",
                "footnote");
    }

    private void eligibility() {
        List<String> conditions = new ArrayList<>();
        settings.path("filters")
                .forEachEntry(
                        (column, kept) -> conditions.add(filter(column, kept).describe()));
        if (comparison.firstExposure() || policy("exposed_at_baseline").equals("exclude")) {
            conditions.add("there has been no exposure yet");
        }
        if (result.event()) {
            conditions.add("there has been no " + result.outcome() + " event");
        }
        List<String> excluded = cohort.exclusions().stream()
                .map(exclusion -> exclusion.reason().replaceFirst("^outside the filter: (.*)", "not meeting “$1”"))
                .toList();
        table.row(
                "Eligibility",
                "Enrol people of the cohort who are alive"
                        + (comparison.interventions().beforeBaseline() ? "" : " and seen") + " at wave 0"
                        + (result.plan().lateEntry() ? ", which is the first wave at which each is eligible" : "")
                        + (conditions.isEmpty() ? "." : ", where " + Words.list(conditions) + ".")
                        + (comparison.sequential()
                                ? " They enter again at each later wave at which they are alive and still unexposed."
                                : "")
                        + (comparison.firstExposure() && comparison.from() > 1
                                ? " They stay unexposed until "
                                        + result.timeline().name(comparison.from()) + "."
                                : ""),
                "Took " + (excluded.isEmpty() ? "all " : Sentences.count(cohort.people()) + " of the ")
                        + Text.people(cohort.read()) + " in the data."
                        + (excluded.isEmpty()
                                ? ""
                                : " The reasons for exclusion were: " + String.join("; ", excluded) + ".")
                        + (comparison.withinOverlap()
                                ? " Of those, it kept people whose chance of exposure is found in both groups."
                                : "")
                        + (result.weighted() ? " Survey weights make them stand for the population sampled." : ""));
    }

    private void strategies() {
        String reading = cohort.exposure().exposedAs().isEmpty()
                ? "Read the exposure from " + result.exposure() + "."
                : "Counted as exposed those whose " + result.exposure() + " is "
                        + cohort.exposure().exposedAs() + ".";
        table.row(
                "Strategies",
                "Compare these, for " + result.intervention() + ": "
                        + String.join("; ", QuestionMethods.regimes(result)) + ".",
                reading
                        + (policy("exposure_reverts").equals("ever")
                                ? " Anyone once exposed counted as exposed from then on."
                                : "")
                        + " " + QuestionMethods.order(result));
    }

    private void assignment() {
        boolean once = comparison.singleAssignment();
        List<String> given = new ArrayList<>(result.variables("baseline"));
        boolean early = comparison.interventions().beforeBaseline();
        List<String> confounders = early ? List.of() : result.variables("confounder");
        boolean earlierOutcome = !early
                && !result.event()
                && result.estimand().outcome() != null
                && (cohort.baseline() == null || outcomeAtBaseline());
        String history = Words.list(
                given.isEmpty() ? "" : "baseline " + named(given),
                confounders.isEmpty() ? "" : (once ? "the wave-0 values of " : "the history of ") + named(confounders),
                earlierOutcome ? "the earlier outcome" : "",
                comparison.firstExposure() || once ? "" : "earlier exposure");
        table.row(
                "Assignment",
                "Assign a strategy at random "
                        + (comparison.sequential()
                                ? "on each entry"
                                : early
                                        ? "before " + result.timeline().name(0)
                                        : "at " + result.timeline().name(comparison.from()))
                        + ", with no blinding.",
                "Took each person's recorded exposure as if it were random" + (once ? "" : " at each wave")
                        + (history.isEmpty() ? ", adjusting for nothing." : ", given " + history + "."));
    }

    private void followUp() {
        String end = result.timeline().name(comparison.lastWave());
        table.row(
                "Follow-up",
                comparison.sequential()
                        ? "Measure the outcome at the wave of entry, after the exposure. The last entry is at " + end
                                + "."
                        : "Follow everyone from assignment until " + (result.event() ? "the event, " : "") + "death or "
                                + end + ".",
                "Started everyone at " + result.timeline().name(0) + ". " + QuestionMethods.losses(result)
                        + (cohort.followsAbsent() ? " People who came back after a missed wave stayed in." : ""));
    }

    private void outcome() {
        if (result.estimand().outcome() == null) {
            table.row(
                    "Outcome",
                    "Record death.",
                    "Took vital status at each wave from "
                            + sources("alive", "dead", "status", "died", "death_time", "followed_until") + ".");
        } else if (result.event()) {
            table.row(
                    "Outcome",
                    "Record the first " + result.outcome() + " event.",
                    "Counted an event, from " + sources("outcome", "event_time")
                            + ", at the first wave on or after it.");
        } else {
            table.row(
                    "Outcome",
                    "Measure " + result.outcome()
                            + (cohort.anyDeath() ? " in the living; it is undefined after death." : "."),
                    "Took " + result.outcome() + " as recorded, as " + (result.binary() ? "a yes or no." : "a number.")
                            + (result.otherOutcomes().isEmpty()
                                    ? ""
                                    : " The other outcomes were "
                                            + Words.list(result.otherOutcomes().stream()
                                                    .map(SummaryView::outcome)
                                                    .toList())
                                            + "."));
        }
    }

    private void contrast() {
        table.row(
                "Contrast",
                "Estimate the difference in " + result.measure()
                        + (comparison.singleAssignment()
                                ? " by the exposure given at the start, whatever followed it"
                                : " had everyone kept to their strategy (the per-protocol effect)")
                        + QuestionMethods.death(result) + ".",
                "Estimated its observational counterpart"
                        + (comparison.amongExposed() ? " among those who were exposed" : "") + ": τ is “"
                        + result.title(comparison.compared().get(0)) + "” less “" + result.title(comparison.reference())
                        + "”, " + result.when() + ".");
    }

    private void assumptions() {
        PriorWords priors = new PriorWords(result);
        List<String> departures = Stream.of(Parameter.values())
                .filter(priors::sets)
                .map(priors::of)
                .toList();
        boolean strata = result.amongSurvivors();
        table.row(
                "Assumptions",
                "Need none about confounding at assignment, but would still need them about dropout"
                        + (strata ? ", adherence, and who would survive either way." : " and adherence."),
                "Needs "
                        + Words.list(
                                "consistency",
                                "positivity",
                                priors.sets(Parameter.UNMEASURED_CONFOUNDING)
                                                || priors.sets(Parameter.MORTALITY_CONFOUNDING)
                                        ? "unmeasured confounding of the stated size"
                                        : "no unmeasured confounding",
                                priors.sets(Parameter.DROPOUT_SHIFT)
                                        ? "dropouts who differ as stated"
                                        : "dropout at random",
                                cohort.imputed().isEmpty() ? "" : "blanks missing at random",
                                !strata
                                        ? ""
                                        : priors.sets(Parameter.MONOTONICITY)
                                                ? "the stated dependence of survival under the two strategies"
                                                : "monotonicity of survival",
                                !strata
                                        ? ""
                                        : priors.sets(Parameter.SURVIVOR_DIFFERENCE)
                                                ? "the stated difference between kinds of survivor"
                                                : "like outcomes in all kinds of survivor",
                                "adequate models")
                        + "." + (departures.isEmpty() ? "" : " It set " + Words.list(departures) + ".")
                        + " Each is spelled out under Assumptions.");
    }

    private void analysis() {
        table.row(
                "Analysis",
                "Compare the arms, adjusting for what predicts dropout and adherence.",
                "Used Bayesian G-computation with "
                        + (result.plan().linear() ? "linear and logistic regressions" : "BART")
                        + (cohort.imputed().isEmpty() ? "" : ", imputing blanks within the sampler")
                        + ". The same pseudo-people were followed under every strategy, so nobody is put in an arm by what happened later."
                        + " Intervals are 95% credible intervals from "
                        + Text.count(result.summary().status().draws(), "draw", "draws") + "."
                        + (result.findings().subgroups().isEmpty()
                                ? ""
                                : " Subgroups were by "
                                        + Words.list(result.settings().subgroups().stream()
                                                .map(column -> Text.brief(cohort.label(column.name())))
                                                .toList())
                                        + ".")
                        + (result.findings().sensitivityAnalysis() == null
                                ? ""
                                : " A sensitivity analysis varied the assumptions.")
                        + " The details are under Methods.");
    }

    /** The baseline table lists the outcome after the covariates, if it was measured at wave 0. */
    private boolean outcomeAtBaseline() {
        List<String> covariates = Stream.of("baseline", "confounder", "exposure")
                .flatMap(role -> result.variables(role).stream())
                .map(Text::brief)
                .toList();
        return requireNonNull(cohort.baseline()).lines().stream()
                .anyMatch(line -> !covariates.contains(line.variable()));
    }

    private String policy(String name) {
        return cohort.policies().stream()
                .filter(policy -> policy.policy().equals(name))
                .map(policy -> policy.choice())
                .findFirst()
                .orElse("");
    }

    private String sources(String... roles) {
        return Words.list(Stream.of(roles)
                .map(settings.path("columns")::path)
                .filter(JsonNode::isTextual)
                .map(column -> Text.brief(cohort.label(column.asText())))
                .distinct()
                .toList());
    }

    private static String named(List<String> columns) {
        List<String> shown = new ArrayList<>(
                columns.stream().limit(MOST_NAMED).map(Text::brief).toList());
        if (columns.size() > MOST_NAMED) {
            shown.add(columns.size() - MOST_NAMED + " more");
        }
        return String.join(", ", shown);
    }

    private static Filter filter(String column, JsonNode kept) {
        return new Filter(
                column,
                texts(kept.isArray() ? kept : kept.path("in")),
                texts(kept.path("not")),
                bound(kept.path("min")),
                bound(kept.path("max")));
    }

    private static List<String> texts(JsonNode list) {
        return list.valueStream().map(JsonNode::asText).toList();
    }

    private static @Nullable Double bound(JsonNode number) {
        return number.isNumber() ? number.asDouble() : null;
    }
}

package tauflow.results;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.PlannedModel;
import tauflow.causal.PlannedModel.Errors;
import tauflow.causal.PlannedModel.Family;
import tauflow.causal.PlannedModel.Role;
import tauflow.causal.PlannedModel.Variable;
import tauflow.causal.Question;

/**
 * The plan of a version that release 0.3 or an earlier one began, and so has none stored. Its summary still lists the
 * models that were fitted, and its settings say what kind they were.
 */
final class EarlierPlan {
    private static final String UNRECORDED = "its release recorded no reason";
    private static final int POOLED_HISTORY = 2;
    private static final Variable AFTER_DROPOUT = new Variable(Role.SURVIVAL_AFTER_DROPOUT, "survival after dropout");

    private final SummaryView result;
    private final StoredSettings.Model settings;
    private final PlannedComparison comparison;

    private EarlierPlan(SummaryView result) {
        this.result = result;
        settings = result.settings().model();
        comparison = comparison(result.estimand(), result.findings(), result.settings());
    }

    static AnalysisPlan of(SummaryView result) {
        return new EarlierPlan(result).plan();
    }

    private AnalysisPlan plan() {
        List<PlannedModel> models = models();
        boolean pooled = models.stream().anyMatch(PlannedModel::pooled);
        List<String> modifiers = new ArrayList<>();
        result.settings().subgroups().forEach(column -> modifiers.add(column.name()));
        if (result.weighted() && !result.dirichletBaseline()) {
            modifiers.add("the survey weight");
        }
        return new AnalysisPlan(
                comparison,
                models,
                settings.trees(),
                AnalysisPlan.PredictorPrior.valueOf(settings.splitPrior().name()),
                settings.degreesOfFreedom(),
                requireNonNullElse(settings.history(), pooled ? POOLED_HISTORY : 0),
                pooled ? UNRECORDED : null,
                false,
                false,
                settings.correction() == ModelOptions.Correction.DOUBLY_ROBUST,
                modifiers,
                0,
                false);
    }

    private static PlannedComparison comparison(
            AnalysisSummary.Estimand estimand, Findings findings, StoredSettings.Described settings) {
        Optional<AnalysisSummary.Comparison> stored = Optional.ofNullable(estimand.comparison());
        StoredSettings.Forms forms = settings.forms();
        Question question = new Question(
                Map.of(),
                null,
                OptionalInt.empty(),
                stored.map(AnalysisSummary.Comparison::deathValue)
                        .map(OptionalDouble::of)
                        .orElse(OptionalDouble.empty()),
                stored.filter(AnalysisSummary.Comparison::deathRemoved).isPresent()
                        ? Question.Competing.REMOVED
                        : Question.Competing.KEPT,
                requireNonNullElse(forms.strata(), Question.Strata.AUTO),
                requireNonNullElse(forms.survivalGiven(), Question.SurvivalGiven.AUTO),
                requireNonNullElse(forms.among(), Question.Among.EVERYONE));
        // A summary that was cut to its headline lists no waves.
        List<Outline.Contrast> contrasts = findings.waves().isEmpty()
                ? stored.stream()
                        .map(one -> new Outline.Contrast(one.wave(), 0, 0, 0))
                        .toList()
                : findings.waves().stream()
                        .map(one -> new Outline.Contrast(one.wave(), one.exposed(), one.unexposed(), 0))
                        .toList();
        return PlannedComparison.of(
                stored.map(one -> regimes(one, findings)).orElse(null),
                contrasts,
                question,
                estimand.onset() == null ? OptionalInt.empty() : OptionalInt.of(estimand.onset()),
                settings.overlap());
    }

    private static Outline.Regimes regimes(AnalysisSummary.Comparison stored, Findings findings) {
        return new Outline.Regimes(
                findings.regimes().stream()
                        .map(one -> new Outline.Arm(one.name(), one.words(), List.of()))
                        .toList(),
                findings.contrasts().stream()
                        .map(RegimeResults.Contrast::reference)
                        .findFirst()
                        .orElse(""),
                stored.target(),
                stored.from(),
                stored.order(),
                stored.singleAssignment(),
                stored.exposureKind(),
                stored.givenHistory());
    }

    /** From the last, as a column may be called "response" or "survival", and its model follows theirs in a wave. */
    private List<PlannedModel> models() {
        List<PlannedModel> models = new ArrayList<>();
        List<CheckResults.ModelUsage> fitted =
                result.findings().checks() == null ? List.of() : result.checks().predictors();
        Set<String> met = new HashSet<>();
        for (int k = fitted.size() - 1; k >= 0; k--) {
            String name = Labels.within(fitted.get(k).model(), result.cohort());
            int wave = fitted.get(k).wave();
            Variable variable = variable(name, met.add(name + " " + wave));
            models.add(0, model(variable, name, List.of(wave), fitted.get(k).rows(), family(variable.role())));
        }
        // Dropouts had a survival of their own even where it never varied, and so was not listed.
        if (settings.survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.OBSERVED) {
            models.add(model(AFTER_DROPOUT, AFTER_DROPOUT.name(), List.of(), 0, Family.CONSTANT));
        }
        return models;
    }

    private PlannedModel model(Variable variable, String name, List<Integer> waves, int rows, Family family) {
        boolean number = variable.role() == Role.OUTCOME && !result.binary();
        Errors errors = number ? Errors.valueOf(settings.errors().name()) : Errors.NONE;
        boolean pooled = name.endsWith(", pooled over waves");
        return new PlannedModel(variable, name, waves, pooled, rows, 0, family, errors, UNRECORDED);
    }

    private Variable variable(String model, boolean mayBeColumn) {
        if (model.equals(AFTER_DROPOUT.name())) {
            return AFTER_DROPOUT;
        }
        boolean imputed = model.endsWith(", to impute it");
        Role otherwise = model.startsWith("survival") ? Role.SURVIVAL : Role.RESPONSE;
        return result.cohort().variables().stream()
                .filter(column -> imputed || (mayBeColumn && !column.role().equals("baseline")))
                .filter(column -> model.matches("(?s)" + Pattern.quote(column.label()) + "([ ,].*)?"))
                .max(Comparator.comparingInt(column -> column.label().length()))
                .map(column -> new Variable(
                        imputed ? Role.IMPUTED : Role.valueOf(column.role().toUpperCase(Locale.ROOT)), column.name()))
                .orElse(new Variable(otherwise, otherwise.name().toLowerCase(Locale.ROOT)));
    }

    private Family family(Role role) {
        if (settings.family() == ModelOptions.Family.LINEAR) {
            return Family.LINEAR;
        }
        if (role == Role.OUTCOME && settings.outcome() == ModelOptions.Outcome.EFFECT_FOREST) {
            return requireNonNullElse(result.provenance().modelRevision(), 0) > 0
                    ? Family.EFFECT_FOREST
                    : Family.PLAIN_EFFECT_FOREST;
        }
        if (role == Role.OUTCOME && settings.outcome().builtForTheEffect()) {
            return Family.FLEXIBLE_EFFECT_FOREST;
        }

        return comparison.exposureKind() == Outline.ExposureKind.AMOUNT ? Family.BART_WITH_SLOPES : Family.BART;
    }
}

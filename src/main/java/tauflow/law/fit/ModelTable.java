package tauflow.law.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.PlannedModel;
import tauflow.causal.PlannedModel.Role;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.law.Blanks;
import tauflow.law.Law;
import tauflow.law.RiskSets;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;

/** Which models to fit, on whom and from what: the table of models on the method page. */
@Internal
public final class ModelTable {
    private final Cohort cohort;
    private final BlockLayout layout;
    private final ModelOptions options;
    private final Modifiers modifiers;
    private final Scope scope;

    /** Of a continuous variable other than the outcome or an exposure. */
    private final Likelihood numberLikelihood;

    private final RiskSets riskSets;
    private final double[] deathFirst;
    private final Blanks blanks;
    private final PredictorHistory history;
    private final Propensities propensities;
    private final List<Certainty> certainties = new ArrayList<>();
    private final List<Regression> regressions = new ArrayList<>();
    private final List<PlannedModel> planned = new ArrayList<>();
    private final Map<Integer, WaveModels> byWave = new HashMap<>();

    public ModelTable(
            Cohort cohort,
            BlockLayout layout,
            Blanks blanks,
            Specification specification,
            Modifiers modifiers,
            Scope scope) {
        this.cohort = cohort;
        this.layout = layout;
        this.blanks = blanks;
        this.modifiers = modifiers;
        this.scope = scope;
        options = specification.model();
        numberLikelihood = options.errors() == ModelOptions.Errors.MIXTURE ? Likelihood.MIXTURE : Likelihood.NORMAL;
        riskSets = blanks.riskSets();
        deathFirst = IntStream.rangeClosed(0, layout.lastWave())
                .mapToDouble(j -> j == 0 ? 1 : riskSets.deathFirst(j))
                .toArray();
        propensities = new Propensities(layout);
        boolean pooled = scope.pooledHistory() > 0;
        history = new PredictorHistory(
                layout,
                cohort.people(),
                pooled ? scope.pooledHistory() : options.history().orElse(layout.lastWave()),
                options.family() == ModelOptions.Family.LINEAR);
        FactorMaker.Context context = new FactorMaker.Context(
                cohort, layout, specification, blanks, propensities, regressions, planned, certainties);
        for (int first = 0; first <= (pooled ? 1 : layout.lastWave()); first++) {
            boolean together = pooled && first > 0;
            List<Integer> waves = IntStream.rangeClosed(first, together ? layout.lastWave() : first)
                    .boxed()
                    .toList();
            WaveModels models = plan(new FactorMaker(context, history, waves, together));
            waves.forEach(wave -> byWave.put(wave, models));
        }
        planStartingRows(new FactorMaker(context, history, List.of(0), false));
    }

    public List<Regression> regressions() {
        return List.copyOf(regressions);
    }

    public List<Certainty> certainties() {
        return List.copyOf(certainties);
    }

    /**
     * The law of one posterior draw.
     *
     * @param draws one of each of the {@link #regressions}
     */
    public Law law(List<ModelDraw> draws) {
        return new FittedLaw(this, layout, draws);
    }

    public List<Outline.Fit> outline() {
        return regressions.stream().map(Regression::outline).toList();
    }

    /** Every factor, those that need no model included. */
    public List<PlannedModel> planned() {
        return List.copyOf(planned);
    }

    /** How much a draw of one of the {@link #outline}'s models leans on each of its predictors. */
    public double[] usage(int model, List<ModelDraw> draws) {
        return regressions.get(model).usage(draws);
    }

    /** The columns that have terms of their own in an effect forest. */
    public List<String> modifiers() {
        return modifiers.columns();
    }

    public boolean varies(Variable outcome, int wave) {
        return at(wave).outcomes().get(outcome.place()).ofArms() instanceof Regression;
    }

    /** Whether dropouts have a survival model of their own at some wave. */
    public boolean followsDropouts() {
        return byWave.values().stream()
                .anyMatch(models -> !models.afterDropout().isEmpty());
    }

    /** The predictors that are no part of the cohort, but computed from it. */
    public List<Field> propensities() {
        return propensities.fields();
    }

    void recordPropensity(Field exposure, float[][] features) {
        propensities.record(exposure, features);
    }

    double deathFirst(int wave) {
        return deathFirst[wave];
    }

    WaveModels at(int wave) {
        return requireNonNull(byWave.get(wave));
    }

    private WaveModels plan(FactorMaker maker) {
        layout.of(Step.EXPOSURE).stream()
                .filter(this::takesPropensities)
                .forEach(exposure -> propensities.fit(at(maker, exposure), exposure, who(exposure)));
        Factor survival = at(maker, Step.SURVIVAL)
                .binary(place(Role.SURVIVAL, "S", "survival", Step.SURVIVAL), who(Step.SURVIVAL), riskSets::lived);
        Factor response = at(maker, Step.RESPONSE)
                .binary(
                        place(Role.RESPONSE, "R", "response", Step.RESPONSE),
                        who(Step.RESPONSE),
                        wave -> cohort.wave(wave)::seen);
        Map<Integer, AfterDropout> afterDropout = new HashMap<>();
        for (int wave : at(maker, Step.SURVIVAL).waves()) {
            planAfterDropout(maker, wave).ifPresent(models -> afterDropout.put(wave, models));
        }
        return new WaveModels(
                survival,
                response,
                afterDropout,
                layout.of(Step.CONFOUNDERS).stream()
                        .map(confounder -> ConfounderModels.of(
                                at(maker, confounder), confounder, who(confounder), numberLikelihood))
                        .toList(),
                layout.of(Step.EXPOSURE).stream()
                        .map(exposure -> ExposureModels.of(at(maker, exposure), exposure, who(exposure)))
                        .toList(),
                layout.of(Step.OUTCOME).stream()
                        .map(outcome -> OutcomeModels.of(
                                at(maker, outcome),
                                outcome,
                                riskSets.timedEvent() ? who(Step.OUTCOME) : who(outcome),
                                likelihood(outcome),
                                scope.arms(),
                                modifiers))
                        .toList());
    }

    /** A propensity is a fixed function of the history, so it cannot follow values that are being imputed. */
    private boolean takesPropensities(Variable exposure) {
        return options.linearTerms()
                && options.family() == ModelOptions.Family.BART
                && exposure.binary()
                && blanks.variables().isEmpty();
    }

    private Likelihood likelihood(Variable outcome) {
        if (outcome.binary()) {
            return Likelihood.BINARY;
        }
        return options.errors() == ModelOptions.Errors.T
                ? Likelihood.student(options.degreesOfFreedom())
                : numberLikelihood;
    }

    private FactorMaker at(FactorMaker maker, Variable variable) {
        return at(maker, variable.step()).where(wave -> layout.measured(variable.at(wave)));
    }

    private FactorMaker at(FactorMaker maker, Step step) {
        return maker.where(wave -> (wave == 0 ? scope.waveZero() : layout.steps(wave)).contains(step));
    }

    private FactorMaker.Place place(Role of, String role, String label, Step step) {
        return new FactorMaker.Place(of, role, label, layout.before(0, step).size());
    }

    private IntFunction<Selection> who(Step step) {
        return wave -> Selection.of(riskSets.at(wave, step));
    }

    /** Those whose value is observed, or imputed. */
    private IntFunction<Selection> who(Variable variable) {
        return wave -> {
            Field field = variable.at(wave);
            return Selection.of(
                    riskSets.at(wave, variable.step()).and(Blanks.known(field)).or(blanks.in(field)));
        };
    }

    /**
     * The rows that pseudo-people start from have no models, unless they have blanks. Each column with some then gets
     * one, given the complete columns and the incomplete ones before it.
     */
    private void planStartingRows(FactorMaker maker) {
        List<Field> columns = Stream.concat(
                        layout.baseline().stream(),
                        layout.steps(0).stream()
                                .filter(step -> !scope.waveZero().contains(step))
                                .flatMap(step -> layout.at(0, step).stream())
                                .filter(layout::measured))
                .toList();
        List<Field> given = new ArrayList<>(
                columns.stream().filter(field -> !blanks.anyIn(field)).toList());
        IntFunction<Selection> everyone = wave -> Selection.of(p -> true);
        for (Field field : columns.stream().filter(blanks::anyIn).toList()) {
            FactorMaker.Place place = new FactorMaker.Place(
                    new PlannedModel.Variable(Role.IMPUTED, field.column().name()),
                    "X" + columns.indexOf(field),
                    field.column().name() + ", to impute it",
                    0,
                    List.copyOf(given));
            if (field.discrete()) {
                maker.categorical(place, everyone, wave -> field);
            } else {
                boolean zeroOrOne = field.origin() == 0
                        && Arrays.stream(blanks.start().of(field)).allMatch(value -> value == 0 || value == 1);
                maker.measured(place, everyone, wave -> field, zeroOrOne ? Likelihood.BINARY : numberLikelihood);
            }
            given.add(field);
        }
    }

    private IntPredicate alive(int wave) {
        return p -> cohort.wave(wave).status()[p].alive();
    }

    private Optional<AfterDropout> planAfterDropout(FactorMaker maker, int wave) {
        int[] dropouts = cohort.where(riskSets.followedDropouts(wave));
        if (options.survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.AS_SEEN || dropouts.length == 0) {
            return Optional.empty();
        }
        LastSeen lastSeen = new LastSeen(cohort, layout, wave);
        Slice slice = Slice.of(wave, Selection.of(riskSets.followedDropouts(wave)), lastSeen.predictors(), alive(wave));
        return Optional.of(new AfterDropout(
                lastSeen,
                maker.of(new Regression.Task(
                        new PlannedModel.Variable(Role.SURVIVAL_AFTER_DROPOUT, "survival after dropout"),
                        "D@" + wave,
                        "survival after dropout",
                        List.of(slice),
                        cohort.clustered()
                                ? maker.family(Likelihood.BINARY)
                                : Family.of(options, Likelihood.BINARY)))));
    }

    /** The models of one wave, or of all that are pooled. Those of a step that is not simulated are empty constants. */
    record WaveModels(
            Factor survival,
            Factor response,
            Map<Integer, AfterDropout> afterDropout,
            List<ConfounderModels> confounders,
            List<ExposureModels> exposures,
            List<OutcomeModels> outcomes) {}

    record AfterDropout(LastSeen lastSeen, Factor survival) {}
}

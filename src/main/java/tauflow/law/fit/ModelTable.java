package tauflow.law.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
    private final Likelihood outcomeLikelihood;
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
            Scope scope,
            boolean binaryOutcome) {
        this.cohort = cohort;
        this.layout = layout;
        this.blanks = blanks;
        this.modifiers = modifiers;
        this.scope = scope;
        options = specification.model();
        numberLikelihood = options.errors() == ModelOptions.Errors.MIXTURE ? Likelihood.MIXTURE : Likelihood.NORMAL;
        outcomeLikelihood = binaryOutcome
                ? Likelihood.BINARY
                : options.errors() == ModelOptions.Errors.T
                        ? Likelihood.student(options.degreesOfFreedom())
                        : numberLikelihood;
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

    public boolean outcomeVaries(int wave) {
        return at(wave).outcome().ofArms() instanceof Regression;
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

    Consumer<float[][]> propensity(int wave) {
        return propensities.recorder(wave);
    }

    double deathFirst(int wave) {
        return deathFirst[wave];
    }

    WaveModels at(int wave) {
        return requireNonNull(byWave.get(wave));
    }

    private WaveModels plan(FactorMaker maker) {
        FactorMaker exposed = at(maker, Step.EXPOSURE)
                .where(wave -> layout.measured(layout.wave(wave).exposure()));
        IntFunction<Selection> withExposure =
                who(Step.EXPOSURE, wave -> layout.wave(wave).exposure());
        if (takesPropensities()) {
            propensities.fit(exposed, withExposure);
        }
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
        List<ConfounderModels> confounders = IntStream.range(
                        0, layout.wave(0).confounders().size())
                .mapToObj(k -> planConfounder(maker, k))
                .toList();

        return new WaveModels(
                survival,
                response,
                afterDropout,
                confounders,
                ExposureModels.of(exposed, withExposure),
                planOutcome(maker));
    }

    /** A propensity is a fixed function of the history, so it cannot follow values that are being imputed. */
    private boolean takesPropensities() {
        return options.linearTerms()
                && options.family() == ModelOptions.Family.BART
                && !layout.wave(0).exposure().discrete()
                && !cohort.exposureIsAmount()
                && blanks.variables().isEmpty();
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
    private IntFunction<Selection> who(Step step, IntFunction<Field> variable) {
        return wave -> {
            Field field = variable.apply(wave);
            return Selection.of(riskSets.at(wave, step).and(Blanks.known(field)).or(blanks.in(field)));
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
                                .flatMap(step -> layout.wave(0).of(step).stream())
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
                        Family.of(options, Likelihood.BINARY)))));
    }

    private ConfounderModels planConfounder(FactorMaker all, int k) {
        IntFunction<Field> field = wave -> layout.wave(wave).confounders().get(k);
        FactorMaker maker = at(all, Step.CONFOUNDERS).where(wave -> layout.measured(field.apply(wave)));
        FactorMaker.Place place = new FactorMaker.Place(
                Role.CONFOUNDER,
                "W" + k,
                field.apply(0).column().name(),
                layout.before(0, Step.CONFOUNDERS).size() + k);
        return ConfounderModels.of(maker, place, who(Step.CONFOUNDERS, field), field, numberLikelihood);
    }

    private OutcomeModels planOutcome(FactorMaker all) {
        IntFunction<Field> field = wave -> layout.wave(wave).outcome();
        FactorMaker maker = at(all, Step.OUTCOME).where(wave -> layout.measured(field.apply(wave)));
        FactorMaker.Place place =
                place(Role.OUTCOME, "Y", field.apply(0).column().name(), Step.OUTCOME);
        IntFunction<Selection> measured = riskSets.timedEvent() ? who(Step.OUTCOME) : who(Step.OUTCOME, field);
        int wave = maker.waves().stream().findFirst().orElse(0);
        Optional<Scope.Arms> arms =
                options.outcome().builtForTheEffect() && wave > 0 ? scope.arms().apply(wave) : Optional.empty();
        if (arms.isEmpty()) {
            return new OutcomeModels(
                    maker.of(place, outcomeLikelihood, (j, given) -> outcomeSlice(j, measured.apply(j), given)),
                    0,
                    null);
        }
        Factor ofArms =
                planEffectForest(maker, place, wave, arms.get(), inArms(measured.apply(wave), wave, arms.get(), true));
        if (arms.get().everyone()) {
            return new OutcomeModels(ofArms, arms.get().onset(), null);
        }
        // The natural course also has people first exposed at other waves, whom the effect forest does not cover.
        // An imputed outcome can have only one model, so theirs is then fitted on them alone.
        IntFunction<Selection> others =
                blanks.variables().isEmpty() ? measured : j -> inArms(measured.apply(j), j, arms.get(), false);
        return new OutcomeModels(ofArms, arms.get().onset(), maker.measured(place, others, field, outcomeLikelihood));
    }

    private Slice outcomeSlice(int wave, Selection who, List<Field> predictors) {
        IntToDoubleFunction outcome = riskSets.outcome(wave);
        return riskSets.timedEvent()
                ? Slice.of(wave, who, predictors, p -> outcome.applyAsDouble(p) == 1)
                : Slice.of(wave, who, predictors, layout.wave(wave).outcome());
    }

    /** Those in either arm, or those in neither. Where exposures may be imputed, it is read off them. */
    private Selection inArms(Selection among, int wave, Scope.Arms arms, boolean inside) {
        if (blanks.variables().isEmpty()) {
            return among.where(List.of(), values -> arms.members());
        }
        if (arms.everyone()) {
            return among;
        }
        Field before = exposureUpTo(arms.onset() - 1);
        Field atOnset = exposureUpTo(arms.onset());
        Field now = exposureUpTo(wave);
        return among.where(List.of(before, atOnset, now), values -> {
            double[] first = values.of(before);
            double[] second = values.of(atOnset);
            double[] last = values.of(now);
            return p -> (last[p] == second[p] - first[p]) == inside;
        });
    }

    /** The last exposure measured up to a wave. */
    Field exposureUpTo(int wave) {
        return layout.latest(wave, j -> layout.wave(j).exposure()).stream()
                .findFirst()
                .orElse(layout.wave(0).exposure());
    }

    private Factor planEffectForest(
            FactorMaker maker, FactorMaker.Place place, int wave, Scope.Arms arms, Selection members) {
        // In these arms, every exposure since the onset is a copy of the last.
        List<Field> predictors = new ArrayList<>(modifiers.appendTo(history.at(wave, place.preceding())));
        IntStream.rangeClosed(arms.onset(), wave)
                .forEach(since -> predictors.remove(layout.wave(since).exposure()));
        predictors.add(exposureUpTo(wave));
        Slice slice = outcomeSlice(wave, members, predictors);
        return maker.of(new Regression.Task(
                place.variable(),
                "E@" + wave,
                place.label() + arms.words(),
                List.of(slice),
                Family.effectForest(options, outcomeLikelihood, modifiers)));
    }

    /** The models of one wave, or of all that are pooled. Those of a step that is not simulated are empty constants. */
    record WaveModels(
            Factor survival,
            Factor response,
            Map<Integer, AfterDropout> afterDropout,
            List<ConfounderModels> confounders,
            ExposureModels exposure,
            OutcomeModels outcome) {}

    record AfterDropout(LastSeen lastSeen, Factor survival) {}

    /** @param ofOthers for people in neither arm, where {@code ofArms} does not cover everyone */
    record OutcomeModels(Factor ofArms, int onset, @Nullable Factor ofOthers) {}
}

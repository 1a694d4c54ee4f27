package tauflow.causal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.model.Likelihood;

/** Which models to fit, on whom and from what: the table of models on the method page. */
final class Models {
    private final Cohort cohort;
    private final Layout layout;
    private final Specification specification;
    private final Modifiers modifiers;
    private final Contrasts contrasts;
    private final Likelihood outcomeLikelihood;
    private final Regression.Family family;
    private final List<Regression> regressions = new ArrayList<>();
    private final Map<Integer, Attrition> attrition = new HashMap<>();
    private final Map<Integer, Items> items = new HashMap<>();

    /** @param firstWave 0 where pseudo-people's wave 0 is simulated, and 1 where it is resampled */
    Models(
            Cohort cohort,
            Layout layout,
            Specification specification,
            Modifiers modifiers,
            Likelihood outcomeLikelihood,
            int firstWave,
            Contrasts contrasts) {
        this.cohort = cohort;
        this.layout = layout;
        this.specification = specification;
        this.modifiers = modifiers;
        this.contrasts = contrasts;
        this.outcomeLikelihood = outcomeLikelihood;
        family = Regression.Family.of(specification.model());
        for (int wave = firstWave; wave <= contrasts.last(); wave++) {
            List<Field> history =
                    layout.history(wave - specification.model().history().orElse(wave), wave - 1);
            if (wave > 0) {
                attrition.put(wave, planAttrition(wave, history));
            }
            items.put(wave, planItems(wave, history));
        }
    }

    List<Regression> regressions() {
        return regressions;
    }

    Attrition attrition(int wave) {
        return requireNonNull(attrition.get(wave));
    }

    Items items(int wave) {
        return requireNonNull(items.get(wave));
    }

    private Attrition planAttrition(int j, List<Field> history) {
        Wave before = cohort.wave(j - 1);
        Wave wave = cohort.wave(j);
        IntPredicate known = p -> wave.status()[p] != Status.UNKNOWN;
        IntPredicate alive = p -> wave.status()[p].alive();
        Factor survival = binary("S", "survival", j, p -> before.seen(p) && known.test(p), history, alive);
        Factor response = binary("R", "response", j, p -> before.seen(p) && alive.test(p), history, wave::seen);
        IntPredicate droppedOut = p -> before.status()[p] == Status.ALIVE_UNSEEN && known.test(p);
        if (specification.model().survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.AS_SEEN
                || cohort.where(droppedOut).length == 0) {
            return new Attrition(survival, response, null, null);
        }
        LastSeen lastSeen = new LastSeen(cohort, layout, j);
        return new Attrition(
                survival,
                response,
                lastSeen,
                binary("D", "survival after dropout", j, droppedOut, lastSeen.predictors(), alive));
    }

    private Items planItems(int j, List<Field> history) {
        Wave wave = cohort.wave(j);
        Layout.WaveFields fields = layout.wave(j);
        List<Field> predictors = new ArrayList<>(history);
        List<List<Factor>> confounders = new ArrayList<>();
        for (Field field : fields.confounders()) {
            confounders.add(planConfounder("W" + confounders.size(), j, field, predictors));
            predictors.add(field);
        }
        IntPredicate atRisk = p -> cohort.atRisk(j, p);
        Factor exposure = binary("Z", wave.exposure().name(), j, atRisk, predictors, wave::exposed);
        predictors.add(fields.exposure());

        Supplier<Factor> ofEveryone =
                () -> measured("Y", "", j, wave::seen, predictors, fields.outcome(), outcomeLikelihood, family);
        int onset = Math.min(j, specification.onset().orElse(j));
        boolean compared =
                onset == j ? exposure instanceof Regression : contrasts.waves().contains(j);
        if (specification.model().outcome() != ModelOptions.Outcome.EFFECT_FOREST || !compared) {
            return new Items(confounders, exposure, ofEveryone.get(), null);
        }
        Factor outcome = planEffectForest(onset, j, predictors);
        // The natural course also has people first exposed at other waves, whom the effect forest does not cover.
        return new Items(confounders, exposure, outcome, j == 1 ? null : new Others(onset, ofEveryone.get()));
    }

    /** The outcome at wave j of people who keep to either regime: first exposed at the onset, or not yet. */
    private Factor planEffectForest(int onset, int j, List<Field> history) {
        IntPredicate keeps = Contrasts.seenExposed(cohort, onset, j).or(Contrasts.seenUnexposed(cohort, j));
        // Among them, every exposure since the onset is a copy of the last.
        List<Field> predictors = new ArrayList<>(modifiers.appendTo(history));
        IntStream.rangeClosed(onset, j)
                .forEach(since -> predictors.remove(layout.wave(since).exposure()));
        predictors.add(layout.wave(j).exposure());
        return measured(
                "E",
                onset == j ? " among those at risk" : " among those who keep to a regime",
                j,
                keeps,
                predictors,
                layout.wave(j).outcome(),
                outcomeLikelihood,
                Regression.Family.effectForest(specification.model(), modifiers));
    }

    private List<Factor> planConfounder(String role, int j, Field field, List<Field> predictors) {
        Wave wave = cohort.wave(j);
        if (!field.discrete()) {
            return List.of(measured(role, "", j, wave::seen, predictors, field, Likelihood.NORMAL, family));
        }
        double[] rank = Canonical.ranks(field.column().values(), field.levels());
        return IntStream.range(0, field.levels().length - 1)
                .mapToObj(level -> binary(
                        role + "." + level,
                        field.column().name() + (field.levels().length > 2 ? " (step " + (level + 1) + ")" : ""),
                        j,
                        p -> rank[p] >= level,
                        predictors,
                        p -> rank[p] > level))
                .toList();
    }

    private Factor binary(
            String role, String label, int wave, IntPredicate who, List<Field> predictors, IntPredicate event) {
        double[] responses = IntStream.range(0, cohort.people())
                .mapToDouble(p -> event.test(p) ? 1 : 0)
                .toArray();
        return factor(
                new Regression.Question(
                        role + "@" + wave,
                        label,
                        wave,
                        cohort.where(who),
                        List.copyOf(predictors),
                        responses,
                        0,
                        Likelihood.BINARY),
                family);
    }

    private Factor measured(
            String role,
            String whom,
            int wave,
            IntPredicate who,
            List<Field> predictors,
            Field response,
            Likelihood likelihood,
            Regression.Family kind) {
        Column column = response.column();
        return factor(
                new Regression.Question(
                        role + "@" + wave,
                        column.name() + whom,
                        wave,
                        cohort.where(who),
                        List.copyOf(predictors),
                        column.values(),
                        response.origin(),
                        likelihood),
                kind);
    }

    private Factor factor(Regression.Question question, Regression.Family kind) {
        int[] people = question.people();
        // Only wave 0's exposure has no rows, and that is 0.
        double first = people.length == 0 ? 0 : question.responses()[people[0]];
        if (Arrays.stream(people).allMatch(p -> question.responses()[p] == first)) {
            return new Factor.Constant(
                    first, question.origin(), question.likelihood().binary());
        }
        Regression regression = new Regression(
                regressions.size(),
                question,
                kind,
                specification.sampling(),
                regime -> exposures(regime, question.wave()));
        regressions.add(regression);
        return regression;
    }

    private Map<Integer, Double> exposures(Regime regime, int lastWave) {
        Map<Integer, Double> fixed = new HashMap<>();
        for (int wave = 0; regime.imposed() && wave <= lastWave; wave++) {
            fixed.put(layout.wave(wave).exposure().feature(), wave >= regime.onset() ? 1.0 : 0.0);
        }
        return fixed;
    }

    /** Who lives and who responds. The last two are there where dropouts have a survival model of their own. */
    record Attrition(
            Factor survival,
            Factor response,
            @Nullable LastSeen lastSeen,
            @Nullable Factor survivalAfterDropout) {}

    /**
     * What is recorded of those who respond.
     *
     * @param others where {@code outcome} covers only people who keep to either regime
     */
    record Items(
            List<List<Factor>> confounders,
            Factor exposure,
            Factor outcome,
            @Nullable Others others) {}

    /** The outcome model of people who were first exposed at another wave than the onset. */
    record Others(int onset, Factor outcome) {}
}

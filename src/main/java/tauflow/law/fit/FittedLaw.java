package tauflow.law.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tauflow.law.Chance;
import tauflow.law.Confounder;
import tauflow.law.ExposureLaw;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.ModelDraw;
import tauflow.model.Surface;

/** The law that one posterior draw gives. Each model is flattened when first used. */
final class FittedLaw implements Law {
    private final ModelTable models;
    private final BlockLayout layout;
    private final List<ModelDraw> draws;
    private final KnownExposures known;
    private final Map<KnownExposures, Law> family;
    private final Parts<Chance> survival = new Parts<>();
    private final Parts<Chance> response = new Parts<>();
    private final Parts<List<Confounder>> confounders = new Parts<>();

    private final Parts<ExposureLaw> exposures = new Parts<>();
    private final Parts<Mean> outcomes = new Parts<>();
    private final Parts<Surface> lifts = new Parts<>();

    FittedLaw(ModelTable models, BlockLayout layout, List<ModelDraw> draws) {
        this(models, layout, draws, KnownExposures.NONE, new HashMap<>());
        family.put(known, this);
    }

    private FittedLaw(
            ModelTable models,
            BlockLayout layout,
            List<ModelDraw> draws,
            KnownExposures known,
            Map<KnownExposures, Law> family) {
        this.models = models;
        this.layout = layout;
        this.draws = draws;
        this.known = known;
        this.family = family;
    }

    @Override
    public Law given(KnownExposures other) {
        return family.computeIfAbsent(other, absent -> new FittedLaw(models, layout, draws, other, family));
    }

    @Override
    public Chance survival(int wave) {
        return survival.at(0, wave, () -> {
            Chance ifPresent = models.at(wave).survival().chance(draws, wave, known);
            ModelTable.AfterDropout dropouts = models.at(wave).afterDropout().get(wave);
            return dropouts == null
                    ? ifPresent
                    : dropouts.lastSeen()
                            .survival(ifPresent, dropouts.survival().chance(draws, wave, known));
        });
    }

    @Override
    public double deathFirst(int wave) {
        return models.deathFirst(wave);
    }

    @Override
    public Chance response(int wave) {
        return response.at(0, wave, () -> models.at(wave).response().chance(draws, wave, known));
    }

    @Override
    public List<Confounder> confounders(int wave) {
        return confounders.at(
                0,
                wave,
                () -> layout.of(Step.CONFOUNDERS).stream()
                        .filter(variable -> layout.measured(variable.at(wave)))
                        .map(variable -> models.at(wave)
                                .confounders()
                                .get(variable.place())
                                .law(draws, wave, known))
                        .toList());
    }

    @Override
    public void recordPropensity(Variable exposure, int wave, float[][] features) {
        models.recordPropensity(exposure.at(wave), features);
    }

    @Override
    public ExposureLaw exposure(Variable exposure, int wave) {
        return exposures.at(
                exposure.place(),
                wave,
                () -> models.at(wave).exposures().get(exposure.place()).law(draws, wave, known));
    }

    @Override
    public Mean outcome(Variable outcome, int wave) {
        return outcomes.at(
                outcome.place(),
                wave,
                () -> models.at(wave).outcomes().get(outcome.place()).law(draws, wave, known));
    }

    @Override
    public Surface lift(Variable outcome, Variable exposure, int wave) {
        return lifts.at(
                outcome.place() * layout.of(Step.EXPOSURE).size() + exposure.place(),
                wave,
                () -> models.at(wave)
                        .outcomes()
                        .get(outcome.place())
                        .ofArms()
                        .difference(draws, wave, known.with(exposure, wave, 1), known));
    }

    /** A value for each variable of a step at each wave, made when it is first asked for. */
    private final class Parts<T> {
        private final List<@Nullable T> made = new ArrayList<>();

        T at(int place, int wave, Supplier<T> maker) {
            int index = place * (layout.lastWave() + 1) + wave;
            while (made.size() <= index) {
                made.add(null);
            }
            T value = made.get(index);
            if (value == null) {
                value = maker.get();
                made.set(index, value);
            }
            return value;
        }
    }
}

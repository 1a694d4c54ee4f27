package tauflow.law.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.law.Chance;
import tauflow.law.Confounder;
import tauflow.law.ExposureLaw;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Scratch;
import tauflow.model.ModelDraw;
import tauflow.model.Surface;

/** The law that one posterior draw gives. Each model is flattened when first used. */
final class FittedLaw implements Law {
    private final ModelTable models;
    private final BlockLayout layout;
    private final List<ModelDraw> draws;
    private final KnownExposures known;
    private final Map<KnownExposures, Law> family;
    private final ByWave<Chance> survival = new ByWave<>(this::makeSurvival);
    private final ByWave<Chance> response = new ByWave<>(this::makeResponse);
    private final ByWave<List<Confounder>> confounders = new ByWave<>(this::makeConfounders);
    private final ByWave<Consumer<float[][]>> propensity = new ByWave<>(this::makePropensity);
    private final ByWave<ExposureLaw> exposure = new ByWave<>(this::makeExposure);
    private final ByWave<Mean> outcome = new ByWave<>(this::makeOutcome);
    private final ByWave<Surface> lift = new ByWave<>(this::makeLift);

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
        return survival.at(wave);
    }

    private Chance makeSurvival(int wave) {
        Chance ifPresent = models.at(wave).survival().chance(draws, wave, known);
        ModelTable.AfterDropout dropouts = models.at(wave).afterDropout().get(wave);
        return dropouts == null
                ? ifPresent
                : dropouts.lastSeen().survival(ifPresent, dropouts.survival().chance(draws, wave, known));
    }

    @Override
    public double deathFirst(int wave) {
        return models.deathFirst(wave);
    }

    @Override
    public Chance response(int wave) {
        return response.at(wave);
    }

    private Chance makeResponse(int wave) {
        return models.at(wave).response().chance(draws, wave, known);
    }

    @Override
    public List<Confounder> confounders(int wave) {
        return confounders.at(wave);
    }

    private List<Confounder> makeConfounders(int wave) {
        return IntStream.range(0, layout.wave(wave).confounders().size())
                .filter(k -> layout.measured(layout.wave(wave).confounders().get(k)))
                .mapToObj(k -> models.at(wave).confounders().get(k).law(draws, wave, known))
                .toList();
    }

    @Override
    public void recordPropensity(int wave, float[][] features) {
        propensity.at(wave).accept(features);
    }

    private Consumer<float[][]> makePropensity(int wave) {
        return models.propensity(wave);
    }

    @Override
    public ExposureLaw exposure(int wave) {
        return exposure.at(wave);
    }

    private ExposureLaw makeExposure(int wave) {
        return models.at(wave).exposure().law(draws, wave, known);
    }

    @Override
    public Mean outcome(int wave) {
        return outcome.at(wave);
    }

    private Mean makeOutcome(int wave) {
        ModelTable.OutcomeModels parts = models.at(wave).outcome();
        Mean inArms = parts.ofArms().mean(draws, wave, known);
        return parts.ofOthers() == null || !Double.isNaN(known.at(wave))
                ? inArms
                : byArm(
                        wave,
                        parts.onset(),
                        inArms,
                        parts.ofOthers().mean(draws, wave, known).surface());
    }

    private Mean byArm(int wave, int onset, Mean inArms, Surface otherwise) {
        int before = models.exposureUpTo(onset - 1).feature();
        int atOnset = layout.wave(onset).exposure().feature();
        int now = layout.wave(wave).exposure().feature();
        float[] other = Scratch.column();
        Surface either = (features, out) -> {
            inArms.surface().evaluate(features, out);
            otherwise.evaluate(features, other);
            for (int i = 0; i < out.length; i++) {
                boolean member = features[now][i] == features[atOnset][i] - features[before][i];
                out[i] = member ? out[i] : other[i];
            }
        };
        return new Mean(either, inArms.sigma(), inArms.likelihood(), inArms.errors(), inArms.scatter());
    }

    @Override
    public Surface lift(int wave) {
        return lift.at(wave);
    }

    private Surface makeLift(int wave) {
        return models.at(wave).outcome().ofArms().difference(draws, wave, known.with(wave, 1), known);
    }

    /** A value for each wave, made when it is first asked for. */
    private static final class ByWave<T> {
        private final IntFunction<T> maker;
        private final List<@Nullable T> made = new ArrayList<>();

        ByWave(IntFunction<T> maker) {
            this.maker = maker;
        }

        T at(int wave) {
            T value = wave < made.size() ? made.get(wave) : null;
            return value != null ? value : make(wave);
        }

        private T make(int wave) {
            T value = maker.apply(wave);
            while (made.size() <= wave) {
                made.add(null);
            }
            made.set(wave, value);
            return value;
        }
    }
}

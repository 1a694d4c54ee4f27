package tauflow.law.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tauflow.law.Chance;
import tauflow.law.Confounder;
import tauflow.law.ExposureLaw;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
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
    private final Map<Integer, Chance> survival = new HashMap<>();
    private final Map<Integer, Chance> response = new HashMap<>();
    private final Map<Integer, List<Confounder>> confounders = new HashMap<>();
    private final Map<Integer, ExposureLaw> exposure = new HashMap<>();
    private final Map<Integer, Mean> outcome = new HashMap<>();
    private final Map<Integer, Surface> lift = new HashMap<>();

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
        return survival.computeIfAbsent(wave, j -> {
            Chance ifPresent = models.at(j).survival().chance(draws, j, known);
            ModelTable.AfterDropout dropouts = models.at(j).afterDropout().get(j);
            return dropouts == null
                    ? ifPresent
                    : dropouts.lastSeen()
                            .survival(ifPresent, dropouts.survival().chance(draws, j, known));
        });
    }

    @Override
    public Chance response(int wave) {
        return response.computeIfAbsent(wave, j -> models.at(j).response().chance(draws, j, known));
    }

    @Override
    public List<Confounder> confounders(int wave) {
        return confounders.computeIfAbsent(
                wave,
                j -> IntStream.range(0, layout.wave(j).confounders().size())
                        .filter(k ->
                                layout.measured(layout.wave(j).confounders().get(k)))
                        .mapToObj(k -> confounder(
                                j,
                                layout.wave(j).confounders().get(k),
                                models.at(j).confounders().get(k)))
                        .toList());
    }

    private Confounder confounder(int wave, Field field, List<Factor> factors) {
        return field.discrete()
                ? new Confounder.Categorical(
                        field,
                        factors.stream()
                                .map(factor -> factor.chance(draws, wave, known))
                                .toList())
                : new Confounder.Continuous(field, factors.get(0).mean(draws, wave, known));
    }

    @Override
    public ExposureLaw exposure(int wave) {
        return exposure.computeIfAbsent(wave, j -> models.at(j).exposure().law(draws, j, known));
    }

    @Override
    public Mean outcome(int wave) {
        return outcome.computeIfAbsent(wave, j -> {
            ModelTable.OutcomeModels parts = models.at(j).outcome();
            Mean inArms = parts.ofArms().mean(draws, j, known);
            return parts.ofOthers() == null || !Double.isNaN(known.at(j))
                    ? inArms
                    : byArm(
                            j,
                            parts.onset(),
                            inArms,
                            parts.ofOthers().mean(draws, j, known).surface());
        });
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
        return new Mean(either, inArms.sigma(), inArms.likelihood(), inArms.errors());
    }

    @Override
    public Surface lift(int wave) {
        return lift.computeIfAbsent(
                wave, j -> models.at(j).outcome().ofArms().difference(draws, j, known.with(j, 1), known));
    }
}

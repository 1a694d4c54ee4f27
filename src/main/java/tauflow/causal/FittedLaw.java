package tauflow.causal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tauflow.model.ModelDraw;
import tauflow.model.Surface;

/** The law that one posterior draw gives. Each model is flattened when first used; one thread at a time. */
final class FittedLaw implements Law {
    private final Plan plan;
    private final List<ModelDraw> draws;
    private final Regime regime;
    private final Map<Integer, Chance> survival = new HashMap<>();
    private final Map<Integer, Chance> response = new HashMap<>();
    private final Map<Integer, List<Confounder>> confounders = new HashMap<>();
    private final Map<Integer, Chance> exposure = new HashMap<>();
    private final Map<Integer, Mean> outcome = new HashMap<>();
    private final Map<Integer, Surface> lift = new HashMap<>();

    FittedLaw(Plan plan, List<ModelDraw> draws, Regime regime) {
        this.plan = plan;
        this.draws = draws;
        this.regime = regime;
    }

    @Override
    public Chance survival(int wave) {
        return survival.computeIfAbsent(wave, j -> {
            Models.Attrition models = plan.models().attrition(j);
            Chance ifPresent = models.survival().chance(draws, regime);
            return models.lastSeen() == null || models.survivalAfterDropout() == null
                    ? ifPresent
                    : models.lastSeen()
                            .survival(ifPresent, models.survivalAfterDropout().chance(draws, regime));
        });
    }

    @Override
    public Chance response(int wave) {
        return response.computeIfAbsent(
                wave, j -> plan.models().attrition(j).response().chance(draws, regime));
    }

    @Override
    public List<Confounder> confounders(int wave) {
        return confounders.computeIfAbsent(wave, j -> {
            List<Confounder> laws = new ArrayList<>();
            for (List<Factor> factors : plan.models().items(j).confounders()) {
                Field field = plan.layout().wave(j).confounders().get(laws.size());
                laws.add(
                        field.discrete()
                                ? new Confounder.Categorical(
                                        field,
                                        factors.stream()
                                                .map(f -> f.chance(draws, regime))
                                                .toList())
                                : new Confounder.Continuous(
                                        field, factors.get(0).mean(draws, regime)));
            }
            return laws;
        });
    }

    @Override
    public Chance exposure(int wave) {
        return exposure.computeIfAbsent(
                wave, j -> plan.models().items(j).exposure().chance(draws, regime));
    }

    @Override
    public Mean outcome(int wave) {
        return outcome.computeIfAbsent(wave, j -> {
            Models.Items models = plan.models().items(j);
            Mean ifKeeping = models.outcome().mean(draws, regime);
            Models.Others others = models.others();
            return others == null || regime.imposed() ? ifKeeping : byOnset(j, ifKeeping, others);
        });
    }

    private Mean byOnset(int wave, Mean ifKeeping, Models.Others others) {
        int before = plan.layout().wave(others.onset() - 1).exposure().feature();
        int atOnset = plan.layout().wave(others.onset()).exposure().feature();
        int now = plan.layout().wave(wave).exposure().feature();
        Surface otherwise = others.outcome().mean(draws, regime).surface();
        float[] other = Scratch.column();
        Surface either = (features, out) -> {
            ifKeeping.surface().evaluate(features, out);
            otherwise.evaluate(features, other);
            for (int i = 0; i < out.length; i++) {
                boolean keeps = features[now][i] == features[atOnset][i] - features[before][i];
                out[i] = keeps ? out[i] : other[i];
            }
        };
        return new Mean(either, ifKeeping.sigma(), ifKeeping.likelihood());
    }

    @Override
    public Surface lift(int wave) {
        return lift.computeIfAbsent(
                wave, j -> plan.models().items(j).outcome().difference(draws, Regime.from(j), Regime.NEVER));
    }
}

package tauflow.law.fit;

import java.util.List;
import java.util.function.IntFunction;
import tauflow.law.Confounder;
import tauflow.law.KnownExposures;
import tauflow.law.block.Field;
import tauflow.law.block.Variable;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;

/** The models of one time-varying confounder, by its kind. */
@FunctionalInterface
interface ConfounderModels {
    Confounder law(List<ModelDraw> draws, int wave, KnownExposures known);

    /**
     * Plans them.
     *
     * @param maker for the waves at which the confounder was measured
     * @param likelihood where it is a number
     */
    static ConfounderModels of(
            FactorMaker maker, Variable confounder, IntFunction<Selection> who, Likelihood likelihood) {
        IntFunction<Field> field = confounder::at;
        FactorMaker.Place place = maker.place(confounder);
        if (maker.waves().stream().anyMatch(wave -> field.apply(wave).discrete())) {
            List<Factor> beyond = maker.categorical(place, who, field);
            return (draws, wave, known) -> new Confounder.Categorical(
                    field.apply(wave),
                    beyond.stream()
                            .map(factor -> factor.chance(draws, wave, known))
                            .toList());
        }
        Persistence persistence = Persistence.of(maker, place, who, field);
        Factor changed = maker.measured(place, persistence.changed(who), field, likelihood);
        return (draws, wave, known) -> {
            Confounder law = new Confounder.Continuous(field.apply(wave), changed.mean(draws, wave, known));
            return persistence
                    .law(draws, wave, known)
                    .map(unchanged -> unchanged.or(field.apply(wave), law))
                    .orElse(law);
        };
    }
}

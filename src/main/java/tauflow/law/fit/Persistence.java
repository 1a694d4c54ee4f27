package tauflow.law.fit;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import tauflow.causal.Checks;
import tauflow.law.Blanks;
import tauflow.law.KnownExposures;
import tauflow.law.Unchanged;
import tauflow.law.block.Field;
import tauflow.model.EmpiricalScatter;
import tauflow.model.ModelDraw;

/**
 * The model of whether a number stays exactly as it was. No smooth errors can give that, so a number that often does
 * has this model first, and its other models are of the people in whom it changes.
 *
 * @param previous by wave, the measurement before; empty where the number has no such model
 */
record Persistence(Map<Integer, Field> previous, IntFunction<Field> variable, Optional<Factor> stays) {
    /** The share of rows, but for those at the number's limits, in which it must stay. */
    private static final double OFTEN = 0.2;

    static Persistence of(
            FactorMaker maker, FactorMaker.Place place, IntFunction<Selection> who, IntFunction<Field> variable) {
        Map<Integer, Field> previous = maker.waves().stream()
                .flatMap(wave -> maker.context().layout().latest(wave - 1, variable).stream()
                        .limit(1)
                        .filter(before -> !before.discrete())
                        .map(before -> Map.entry(wave, before)))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        FactorMaker later = maker.where(previous::containsKey);
        Persistence unfitted = new Persistence(previous, variable, Optional.empty());
        return maker.context().empirical() && unfitted.needed(later, who)
                ? new Persistence(
                        previous,
                        variable,
                        Optional.of(later.binary(place.part(".same", " unchanged"), who, unfitted::unchanged)))
                : new Persistence(Map.of(), variable, Optional.empty());
    }

    /** Those whom the number's other models are fitted on. */
    IntFunction<Selection> changed(IntFunction<Selection> who) {
        return wave -> previous.containsKey(wave)
                ? who.apply(wave).where(List.of(), values -> unchanged(wave).negate())
                : who.apply(wave);
    }

    Optional<Unchanged> law(List<ModelDraw> draws, int wave, KnownExposures known) {
        return Optional.ofNullable(previous.get(wave))
                .flatMap(before -> stays.map(factor -> new Unchanged(before, factor.chance(draws, wave, known))));
    }

    /**
     * Empirical errors already keep a number with few values at the one that it had. And an imputed value is proposed
     * from smooth errors, so it could never equal its neighbour.
     */
    private boolean needed(FactorMaker maker, IntFunction<Selection> who) {
        Blanks blanks = maker.context().blanks();
        if (previous.entrySet().stream()
                .anyMatch(last -> blanks.anyIn(last.getValue()) || blanks.anyIn(variable.apply(last.getKey())))) {
            return false;
        }
        double[] all = values(maker, who);
        DoubleSummaryStatistics range = Arrays.stream(all).summaryStatistics();
        DoublePredicate inside = value -> value > range.getMin() && value < range.getMax();
        long same = Arrays.stream(values(maker, wave -> who.apply(wave).where(List.of(), values -> unchanged(wave))))
                .filter(inside)
                .count();
        return !EmpiricalScatter.stepped(all)
                && same
                        >= Math.max(
                                Checks.FEWEST_PEOPLE,
                                OFTEN * Arrays.stream(all).filter(inside).count());
    }

    private double[] values(FactorMaker maker, IntFunction<Selection> who) {
        return maker.waves().stream()
                .flatMapToDouble(wave -> Arrays.stream(maker.people(who.apply(wave)))
                        .mapToDouble(p -> variable.apply(wave).column().values()[p]))
                .toArray();
    }

    private IntPredicate unchanged(int wave) {
        double[] before = requireNonNull(previous.get(wave)).column().values();
        double[] now = variable.apply(wave).column().values();
        return p -> now[p] == before[p];
    }
}

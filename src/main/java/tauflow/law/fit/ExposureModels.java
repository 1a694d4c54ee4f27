package tauflow.law.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tauflow.causal.Checks;
import tauflow.cohort.Numbers;
import tauflow.law.ExposureLaw;
import tauflow.law.KnownExposures;
import tauflow.law.NumberScale;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Variable;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;

/** The models of the exposure that people take when left alone, by its kind. */
@FunctionalInterface
interface ExposureModels {
    /** The share of amounts that makes the least or the most of them a heap. */
    double HEAP = 0.05;

    ExposureLaw law(List<ModelDraw> draws, int wave, KnownExposures known);

    /**
     * Plans the models for an exposure of any kind.
     *
     * @param maker for the waves at which the exposure was measured
     */
    static ExposureModels of(FactorMaker maker, Variable exposure, IntFunction<Selection> seen) {
        BlockLayout layout = maker.context().layout();
        IntFunction<Field> field = exposure::at;
        FactorMaker.Place place = maker.place(exposure);
        if (exposure.isAmount()) {
            Persistence persistence = Persistence.of(maker, place, seen, field);
            ExposureModels changed = amount(maker, place, persistence.changed(seen), field);
            return (draws, wave, known) -> {
                ExposureLaw law = changed.law(draws, wave, known);
                return persistence
                        .law(draws, wave, known)
                        .map(unchanged -> unchanged.or(law))
                        .orElse(law);
            };
        }
        IntFunction<Optional<Field>> previous =
                wave -> layout.latest(wave - 1, field).stream().findFirst();
        // Nobody is seen to leave these values, so those who hold one say nothing of the rest.
        double[] kept = Arrays.stream(field.apply(0).discrete() ? field.apply(0).levels() : new double[] {0, 1})
                .filter(value -> maker.waves().stream()
                        .allMatch(wave -> previous.apply(wave).stream()
                                .allMatch(before -> maker.people(seen.apply(wave)
                                                        .where(before, held -> held == value)
                                                        .where(field.apply(wave), now -> now != value))
                                                .length
                                        == 0)))
                .toArray();
        double[] sortedKept = Arrays.stream(kept).sorted().toArray();
        for (int wave : maker.waves()) {
            for (double value : kept) {
                previous.apply(wave)
                        .map(before -> seen.apply(wave).where(before, held -> held == value))
                        .map(keepers -> new Certainty(Slice.of(wave, keepers, List.of(), field.apply(wave)), value))
                        .ifPresent(maker.context().certainties()::add);
            }
        }
        IntFunction<Selection> free = wave -> previous.apply(wave)
                .map(before -> seen.apply(wave).where(before, held -> Arrays.binarySearch(sortedKept, held + 0.0) < 0))
                .orElse(seen.apply(wave));
        ExposureModels changing = field.apply(0).discrete()
                ? categorical(maker.categorical(place, free, field), field)
                : binary(maker.measured(place, free, field, Likelihood.BINARY));
        return (draws, wave, known) -> {
            ExposureLaw law = changing.law(draws, wave, known);
            List<Field> earlier = layout.latest(wave - 1, field);
            double before = known.at(exposure, wave - 1);
            boolean noneKeeps = earlier.isEmpty()
                    || (earlier.get(0).equals(field.apply(wave - 1))
                            && !Double.isNaN(before)
                            && Arrays.stream(kept).noneMatch(value -> value == before));
            return noneKeeps ? law : new ExposureLaw.Keeping(earlier.get(0), kept, law);
        };
    }

    private static ExposureModels binary(Factor taken) {
        return (draws, wave, known) -> new ExposureLaw.Binary(taken.chance(draws, wave, known));
    }

    private static ExposureModels categorical(List<Factor> beyond, IntFunction<Field> field) {
        return (draws, wave, known) -> new ExposureLaw.Categorical(
                field.apply(wave).levels(),
                beyond.stream().map(factor -> factor.chance(draws, wave, known)).toList());
    }

    private static ExposureModels amount(
            FactorMaker maker, FactorMaker.Place place, IntFunction<Selection> seen, IntFunction<Field> field) {
        IntFunction<double[]> values = wave -> field.apply(wave).column().values();
        double[] sorted = maker.waves().stream()
                .flatMapToDouble(
                        wave -> Arrays.stream(maker.people(seen.apply(wave))).mapToDouble(p -> values.apply(wave)[p]))
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        int heaped = Math.max(Checks.FEWEST_PEOPLE, (int) Math.ceil(HEAP * sorted.length));
        double[] limits = IntStream.of(0, sorted.length - 1)
                .filter(end -> heaped <= sorted.length
                        && sorted[end == 0 ? heaped - 1 : sorted.length - heaped] == sorted[end])
                .mapToDouble(end -> sorted[end])
                .distinct()
                .toArray();
        // With only two values, the second is all that is left.
        double[] heaps = Arrays.stream(limits)
                .limit(Math.max(0, Arrays.stream(sorted).distinct().count() - 1))
                .toArray();
        List<Factor> chances = new ArrayList<>();
        IntFunction<Selection> rest = seen;
        for (double heap : heaps) {
            IntFunction<Selection> among = rest;
            chances.add(maker.binary(
                    place.part(".heap" + chances.size(), " at " + Numbers.plain(heap)),
                    among,
                    field,
                    value -> value == heap));
            rest = wave -> among.apply(wave).where(field.apply(wave), value -> value != heap);
        }
        NumberScale scale =
                heaps.length > 0 && heaps[0] == sorted[0] ? new NumberScale.RootAbove(heaps[0]) : NumberScale.PLAIN;
        Factor between = maker.amount(place.part("", heaps.length == 0 ? "" : ", other amounts"), rest, field, scale);
        DoubleSummaryStatistics range = Arrays.stream(sorted)
                .filter(value -> Arrays.stream(heaps).noneMatch(heap -> heap == value))
                .summaryStatistics();
        return (draws, wave, known) -> new ExposureLaw.Amount(
                IntStream.range(0, heaps.length)
                        .mapToObj(k -> new ExposureLaw.Amount.Heap(
                                (float) heaps[k], chances.get(k).chance(draws, wave, known)))
                        .toList(),
                between.mean(draws, wave, known),
                scale,
                (float) range.getMin(),
                (float) range.getMax());
    }
}

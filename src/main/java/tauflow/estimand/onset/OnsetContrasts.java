package tauflow.estimand.onset;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.causal.Outline;
import tauflow.cohort.Cohort;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/** The waves at which the data can compare first exposure with none, and the people on each side. */
final class OnsetContrasts {
    private final Cohort cohort;
    private final OptionalInt onset;
    /** The wave at which each person is first seen exposed; past the last if they never are. */
    private final int[] firstExposed;

    private final List<Integer> waves = new ArrayList<>();
    private final List<String> omitted = new ArrayList<>();

    OnsetContrasts(Cohort cohort, OptionalInt onset) {
        this.cohort = cohort;
        this.onset = onset;
        if (onset.orElse(1) > cohort.lastWave()) {
            throw new UsageException(
                    "estimand.onset: " + onset.getAsInt() + " is past the last wave, " + cohort.lastWave());
        }
        firstExposed = IntStream.range(0, cohort.people()).map(this::findOnset).toArray();
        for (int wave = onset.orElse(1); wave <= cohort.lastWave(); wave++) {
            int j = wave;
            obstacle(wave)
                    .ifPresentOrElse(
                            reason -> omitted.add("wave " + j + " has no contrast, as " + reason), () -> waves.add(j));
        }
        if (waves.isEmpty()) {
            throw new DataException(
                    "there is no effect to estimate: " + String.join("; ", omitted)
                            + ". Check which values count as exposed (codes.exposed); to compare exposures that do not begin during the study, name them under regimes, as in regimes: {always: exposed, never: unexposed}");
        }
    }

    private int findOnset(int person) {
        int first = Integer.MAX_VALUE;
        for (int wave = 0; wave <= cohort.lastWave(); wave++) {
            double exposure = cohort.wave(wave).exposure().values()[person];
            if (exposure == 1 && wave > 0) {
                first = Math.min(first, wave);
            } else if (!Double.isNaN(exposure) && (exposure != 0 || first < wave)) {
                throw new DataException(
                        "the effect of first exposure needs a 0/1 exposure that nobody has at wave 0 and that lasts; for any other, name regimes, as in regimes: {always: 1, never: 0}");
            }
        }
        return first;
    }

    private Optional<String> obstacle(int wave) {
        int start = onsetFor(wave);
        boolean anyoneSeen = cohort.where(cohort.wave(wave)::seen).length > 0;
        if (anyoneSeen
                && !(cohort.wave(wave).outcome().measured()
                        && cohort.wave(wave).exposure().measured())) {
            return Optional.of("the " + (cohort.wave(wave).outcome().measured() ? "exposure" : "outcome")
                    + " was not measured then");
        }
        if (count(exposed(start, wave)) == 0) {
            return Optional.of(
                    "nobody seen there was " + (start == wave ? "newly exposed" : "first exposed at wave " + start));
        }
        return count(unexposed(wave)) == 0 ? Optional.of("nobody seen there was unexposed") : Optional.empty();
    }

    List<Integer> waves() {
        return waves;
    }

    /** Why each other wave is left out, in words. */
    List<String> omitted() {
        return omitted;
    }

    int last() {
        return waves.get(waves.size() - 1);
    }

    /** The wave at which exposure begins in a wave's contrast. */
    int onsetFor(int wave) {
        return Math.min(wave, onset.orElse(wave));
    }

    /** Whether any contrast comes after the wave of its onset. */
    boolean lasting() {
        return onsetFor(last()) < last();
    }

    /** The waves at which exposure begins in one regime and not the other. */
    List<Integer> partings() {
        return onset.isPresent() ? List.of(onset.getAsInt()) : waves;
    }

    int firstExposed(int person) {
        return firstExposed[person];
    }

    /** Seen at a wave, and first exposed at {@code start}. */
    IntPredicate exposed(int start, int wave) {
        return p -> cohort.wave(wave).seen(p) && firstExposed[p] == start;
    }

    IntPredicate unexposed(int wave) {
        return p -> cohort.wave(wave).seen(p) && firstExposed[p] > wave;
    }

    int count(IntPredicate who) {
        return cohort.where(who).length;
    }

    List<Outline.Contrast> outline() {
        return waves.stream()
                .map(j -> new Outline.Contrast(
                        j, count(exposed(onsetFor(j), j)), count(unexposed(j)), count(cohort.wave(j)::seen)))
                .toList();
    }
}

package tauflow.causal;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import tauflow.cohort.Cohort;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/**
 * The waves at which the data can compare the two regimes.
 *
 * @param omitted why each other wave is left out, in words
 */
record Contrasts(List<Integer> waves, List<String> omitted) {
    static Contrasts of(Cohort cohort, OptionalInt onset) {
        if (cohort.lastWave() < 1) {
            throw new DataException(
                    "the data have only one wave; an effect needs a baseline and at least one wave after it");
        }
        if (onset.orElse(1) > cohort.lastWave()) {
            throw new UsageException(
                    "estimand.onset: " + onset.getAsInt() + " is past the last wave, " + cohort.lastWave());
        }
        List<Integer> waves = new ArrayList<>();
        List<String> omitted = new ArrayList<>();
        for (int wave = onset.orElse(1); wave <= cohort.lastWave(); wave++) {
            int start = onset.orElse(wave);
            if (exposed(cohort, start, wave) == 0) {
                omitted.add("wave " + wave + " has no contrast, as nobody seen there was "
                        + (start == wave ? "newly exposed" : "first exposed at wave " + start));
            } else if (unexposed(cohort, wave) == 0) {
                omitted.add("wave " + wave + " has no contrast, as nobody seen there was unexposed");
            } else {
                waves.add(wave);
            }
        }
        if (waves.isEmpty()) {
            throw new DataException("there is no effect to estimate: " + String.join("; ", omitted));
        }
        return new Contrasts(waves, omitted);
    }

    /** How many people seen at a wave were first exposed at {@code onset}. */
    static int exposed(Cohort cohort, int onset, int wave) {
        return cohort.where(seenExposed(cohort, onset, wave)).length;
    }

    static int unexposed(Cohort cohort, int wave) {
        return cohort.where(seenUnexposed(cohort, wave)).length;
    }

    static IntPredicate seenExposed(Cohort cohort, int onset, int wave) {
        return p -> cohort.wave(wave).seen(p)
                && cohort.atRisk(onset, p)
                && cohort.wave(onset).exposed(p);
    }

    static IntPredicate seenUnexposed(Cohort cohort, int wave) {
        return p -> cohort.wave(wave).seen(p) && !cohort.wave(wave).exposed(p);
    }

    /** Who is on the exposed side of any contrast. */
    IntPredicate everExposed(Cohort cohort, OptionalInt onset) {
        return p -> waves.stream()
                .anyMatch(wave -> seenExposed(cohort, onset.orElse(wave), wave).test(p));
    }

    /** Who is on the unexposed side of any contrast, and so of the first. */
    IntPredicate everUnexposed(Cohort cohort) {
        return seenUnexposed(cohort, waves.get(0));
    }

    int last() {
        return waves.get(waves.size() - 1);
    }
}

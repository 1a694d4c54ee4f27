package tauflow.question;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity;
import tauflow.causal.Series;
import tauflow.cohort.Cohort;
import tauflow.cohort.Protocol;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.law.block.Step;
import tauflow.law.fit.Scope;
import tauflow.regime.Regime;

/**
 * Declares the effect of first exposure, from the waves at which the data can compare it with none. The paper's compares
 * "first exposed at wave j" with "unexposed through wave j" at each wave; a lasting one keeps one onset, and compares
 * at that wave and each after it.
 */
@Internal
public final class Onsets implements ComparedPeople {
    private final Cohort cohort;
    private final OptionalInt onset;
    /** The wave at which each person is first seen exposed; past the last if they never are. */
    private final int[] firstExposed;

    private final List<Integer> waves = new ArrayList<>();
    private final List<String> omitted = new ArrayList<>();

    public Onsets(Cohort cohort, OptionalInt onset) {
        if (cohort.wave(0).exposures().size() > 1 || cohort.wave(0).outcomes().size() > 1) {
            throw new UsageException(
                    "several exposures or outcomes need regimes, as in regimes: {always: 1, never: 0}");
        }
        if (cohort.protocol().order() != Protocol.Order.SAME_WAVE
                || cohort.protocol().event()) {
            throw new UsageException(
                    "an event, or an exposure that acts at the next wave, needs regimes, as in regimes: {always: 1, never: 0}");
        }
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
        if (count(exposed(wave)) == 0) {
            return Optional.of(
                    "nobody seen there was " + (start == wave ? "newly exposed" : "first exposed at wave " + start));
        }
        return count(unexposed(wave)) == 0 ? Optional.of("nobody seen there was unexposed") : Optional.empty();
    }

    public Comparison comparison(Sensitivity beliefs) {
        List<String> names = List.of(Series.EXPOSED, Series.UNEXPOSED);
        List<Regime> regimes = names.stream().<Regime>map(Regime.Fixed::new).toList();
        List<Integer> setWaves = IntStream.rangeClosed(1, waves.get(waves.size() - 1))
                .filter(j -> cohort.wave(j).exposure().measured())
                .boxed()
                .toList();
        return new Comparison(
                names,
                regimes,
                1,
                List.of(new Settable(
                        Step.EXPOSURE, 0, new RegimeVocabulary(cohort, Step.EXPOSURE, 0, regimes, beliefs), setWaves)),
                0,
                Measures.TARGET_ALONE,
                1,
                onset,
                waves,
                Comparison.Weights.ALWAYS_SURVIVORS);
    }

    public int firstExposed(int person) {
        return firstExposed[person];
    }

    @Override
    public IntPredicate inArm(boolean first) {
        return first
                ? waves.stream().map(this::exposed).reduce(IntPredicate::or).orElseThrow()
                : unexposed(waves.get(0));
    }

    @Override
    public List<Outline.Contrast> contrasts() {
        return waves.stream()
                .map(j -> new Outline.Contrast(j, count(exposed(j)), count(unexposed(j)), count(cohort.wave(j)::seen)))
                .toList();
    }

    @Override
    public Optional<Scope.Arms> arms(int wave) {
        return count(exposed(wave)) == 0
                        || count(unexposed(wave)) == 0
                        || !cohort.wave(wave).exposure().measured()
                ? Optional.empty()
                : Optional.of(new Scope.Arms(
                        onsetFor(wave),
                        exposed(wave).or(unexposed(wave)),
                        wave == 1,
                        onsetFor(wave) == wave ? " among those at risk" : " among those who keep to a regime"));
    }

    @Override
    public Outline.@Nullable Regimes regimes() {
        return null;
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(
                        omitted.stream().map(reason -> reason + ": it is left out of τ"),
                        contrasts().stream()
                                .filter(contrast -> Math.min(contrast.exposed(), contrast.unexposed()) < FEW)
                                .map(contrast ->
                                        "few " + (contrast.exposed() <= contrast.unexposed() ? "exposed" : "unexposed")
                                                + " at wave " + contrast.wave() + ": its contrast rests on "
                                                + contrast.exposed()
                                                + " exposed and " + contrast.unexposed()
                                                + " unexposed people, so the prior pulls its effect toward zero"))
                .toList();
    }

    /** The wave at which exposure begins in a wave's contrast. */
    private int onsetFor(int wave) {
        return Math.min(wave, onset.orElse(wave));
    }

    private IntPredicate exposed(int wave) {
        return p -> cohort.wave(wave).seen(p) && firstExposed[p] == onsetFor(wave);
    }

    private IntPredicate unexposed(int wave) {
        return p -> cohort.wave(wave).seen(p) && firstExposed[p] > wave;
    }

    private int count(IntPredicate who) {
        return cohort.where(who).length;
    }
}

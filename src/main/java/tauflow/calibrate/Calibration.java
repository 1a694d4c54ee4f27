package tauflow.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import tauflow.api.Internal;
import tauflow.causal.Question;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Protocol;
import tauflow.cohort.Template;
import tauflow.compare.Interval;
import tauflow.compare.Parallel;
import tauflow.compare.study.Performance;
import tauflow.error.DataException;
import tauflow.estimator.GComputation;
import tauflow.random.Key;
import tauflow.regime.Regime;

/** Runs an analysis's models on its own cohort, with invented exposures whose effect is known. */
@Internal
public final class Calibration {
    static final String ALWAYS = "always";
    static final String NEVER = "never";
    /** In posterior sds. Below it, an analysis that removed only half of the confounding would pass. */
    private static final double LITTLE_CONFOUNDING = 2;

    private final Cohort cohort;
    private final Specification specification;
    private final ExposureChances chances;
    private final List<KnownEffect> effects = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    /** One replicate under one effect; {@code failure} is empty unless the analysis refused its data. */
    private record Run(Interval estimate, double unadjusted, double shareExposed, String failure) {}

    /** @param real in canonical order */
    public Calibration(Cohort real, Specification asked) {
        // The preset is settled on the real question, so that the models tested are those that a run would fit.
        Specification settled = new GComputation(real, asked).specification();
        SoleVariables sole = SoleVariables.of(real, settled.question());
        sole.note().ifPresent(notes::add);
        BinaryExposure binary = BinaryExposure.of(sole.cohort());
        cohort = binary.cohort();
        specification = new Specification(
                settled.model(),
                settled.sampling(),
                Sensitivity.NONE,
                settled.overlap(),
                settled.onset(),
                settled.subgroups(),
                false,
                question(cohort, settled.question()));
        chances = new ExposureChances(cohort);
        KnownEffects known = new KnownEffects(cohort, specification);
        effects.add(known.none());
        known.obstacle()
                .ifPresentOrElse(
                        reason -> warnings.add("No known effect was tried, as " + reason
                                + ". So this does not show whether your settings shrink a real effect."),
                        () -> effects.add(known.some()));
        binary.note().ifPresent(notes::add);
        if (Arrays.stream(Sensitivity.Parameter.values()).anyMatch(asked.sensitivity()::sets)) {
            notes.add("Your sensitivity parameters are set aside, as nothing hidden acts on the invented exposure.");
        }
        notes.add("This cannot test confounding that was never measured, or dropout that depends on what was never"
                + " recorded. The invented exposure follows the recorded history alone, and your real one may not.");
    }

    /** Always against never, from the first wave at which there are both. The paper's question stays as it is. */
    private static Question question(Cohort cohort, Question asked) {
        if (asked.ofFirstExposure(cohort.protocol())) {
            return asked;
        }
        int earliest = asked.from().orElse(cohort.protocol().order() == Protocol.Order.SAME_WAVE ? 1 : 0);
        int from = Arrays.stream(Recorded.exposureWaves(cohort))
                .filter(wave -> wave >= earliest
                        && Arrays.stream(Recorded.values(
                                                Stream.of(cohort.wave(wave).exposure())))
                                        .distinct()
                                        .count()
                                > 1)
                .findFirst()
                .orElseThrow(() -> new DataException("there is no exposure to imitate, as everyone has the same one at"
                        + " each wave that the regimes set; check columns.exposure and codes.exposed"));
        Map<String, Regime> regimes = new LinkedHashMap<>();
        regimes.put(ALWAYS, new Regime.Fixed(Series.EXPOSED));
        regimes.put(NEVER, new Regime.Fixed(Series.UNEXPOSED));
        return new Question(
                regimes,
                NEVER,
                OptionalInt.of(from),
                OptionalDouble.empty(),
                asked.competing(),
                asked.strata(),
                asked.survivalGiven(),
                asked.among());
    }

    /** How many times each replicate runs the analysis. */
    public int runsPerReplicate() {
        return effects.size();
    }

    /**
     * Each replicate depends only on the seed and its number.
     *
     * @param finished told of each run, from any thread
     */
    public CalibrationResult run(String name, String fingerprint, int replicates, int threads, Runnable finished) {
        Run[][] runs = new Run[effects.size()][replicates];
        Parallel.forEach(replicates * effects.size(), threads, job -> {
            int effect = job % effects.size();
            runs[effect][job / effects.size()] = runOnce(effects.get(effect), job / effects.size());
            finished.run();
        });
        List<String> found = new ArrayList<>(warnings);
        List<CalibrationResult.Test> tests = IntStream.range(0, effects.size())
                .mapToObj(k -> test(k == 0 ? "no effect" : "known effect", effects.get(k), runs[k], found))
                .toList();
        double confounding = Math.abs(mean(Stream.of(runs[0]).map(Run::unadjusted)))
                / tests.get(0).performance().posteriorSd();
        if (confounding < LITTLE_CONFOUNDING) {
            found.add(
                    "The invented exposure is hardly confounded, as in a randomised trial, or the posterior is too wide to show it:"
                            + " with no adjustment at all, the bias would be under 2 posterior sds. A pass then says little about how well"
                            + " your settings remove confounding.");
        }
        return new CalibrationResult(
                name,
                fingerprint,
                tests.stream()
                        .map(CalibrationResult.Test::verdict)
                        .max(Comparator.naturalOrder())
                        .orElseThrow(),
                replicates,
                specification.sampling(),
                exposure(mean(Stream.of(runs[0]).map(Run::shareExposed))),
                confounding,
                tests,
                found,
                notes);
    }

    private Run runOnce(KnownEffect effect, int replicate) {
        Sampling sampling = specification.sampling();
        Key key = Key.of(sampling.seed()).and("calibration").and(replicate);
        Sampling seeded = new Sampling(
                sampling.chains(),
                sampling.burnIn(),
                sampling.draws(),
                sampling.thin(),
                sampling.pseudoPeople(),
                key.high(),
                sampling.automatic());
        Cohort invented = Canonical.sorted(InventedCohort.of(cohort, chances, effect, key));
        double unadjusted = Unadjusted.difference(invented, firstExposure());
        double share = Recorded.shareExposed(invented);
        try {
            double[] draws = new GComputation(invented, specification.with(specification.model(), seeded))
                    .draws().stream().mapToDouble(effect.inDraw()).toArray();
            return new Run(Interval.of(draws), unadjusted, share, "");
        } catch (DataException refused) {
            return new Run(Interval.NONE, unadjusted, share, String.valueOf(refused.getMessage()));
        }
    }

    private static CalibrationResult.Test test(String name, KnownEffect effect, Run[] runs, List<String> warnings) {
        List<Interval> estimates = Stream.of(runs).map(Run::estimate).toList();
        Performance performance = Performance.of(estimates, effect.truth());
        if (performance.failed() > 0) {
            String failures = performance.failed() + " of " + runs.length + " replicates of the test with " + name
                    + " gave no estimate";
            String cause = Stream.of(runs)
                    .map(Run::failure)
                    .filter(failure -> !failure.isEmpty())
                    .findFirst()
                    .orElse(effect.quantity() + " could not be computed");
            if (performance.replicates() < 2) {
                throw new DataException(failures + ", so the data are too sparse to calibrate on: " + cause);
            }
            warnings.add(failures + ", and the verdict is of the others alone: " + cause);
        }
        double sd = performance.posteriorSd();
        if (sd == 0) {
            throw new DataException("there is nothing to calibrate, as the outcome does not vary and every effect is"
                    + " exactly zero; check the outcome's column and codes");
        }
        int count = performance.replicates();
        int covered = (int) Math.round(performance.coverage().value() * count);
        return new CalibrationResult.Test(
                name,
                effect.description(),
                effect.quantity(),
                effect.truth(),
                Verdict.of(performance),
                performance,
                new Performance.Measure(
                        performance.bias().value() / sd, performance.bias().error() / sd),
                leastShare(covered, count),
                1 - leastShare(count - covered, count),
                estimates.stream().filter(Interval::finite).toList());
    }

    /** Clopper and Pearson's lower limit. */
    private static double leastShare(int some, int all) {
        return some == 0 ? 0 : BetaDistribution.of(some, all - some + 1.0).inverseCumulativeProbability(0.025);
    }

    private String exposure(double inventedShare) {
        Question question = specification.question();
        String contrast = firstExposure()
                ? "first exposure with none, as your analysis does"
                : cohort.protocol().singleAssignment()
                        ? "exposed with unexposed, at the last wave"
                        : "always with never exposed from wave "
                                + question.from().orElseThrow() + ", at the last wave";
        return "Each replicate replaces "
                + Template.readable(cohort.wave(0).exposure().name())
                + " with an invented exposure that follows the recorded history about as the real one does. It is present in "
                + Math.round(100 * inventedShare) + "% of the records, and the real one in "
                + Math.round(100 * Recorded.shareExposed(cohort)) + "%. Your models then compare "
                + contrast + ".";
    }

    private boolean firstExposure() {
        return specification.question().ofFirstExposure(cohort.protocol());
    }

    private static double mean(Stream<Double> values) {
        return values.mapToDouble(value -> value)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }
}

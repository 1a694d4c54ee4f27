package tauflow.calibrate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.ModelOptions;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Status;
import tauflow.cohort.Template;
import tauflow.cohort.Wave;
import tauflow.law.RiskSets;
import tauflow.summary.Samples;

/** Chooses an effect that keeps the outcome on its scale, and whose truth is exact. */
final class KnownEffects {
    /** The added effect, in sds of the outcome. The descriptions quote this number. */
    private static final double SIZE = 0.3;

    private static final double LEAST_RATIO = 0.5;
    private static final int MOST_LEVELS = 20;
    /** The share of outcomes that makes the least or the most of them a cap. */
    private static final double HEAP = 0.05;

    private final Cohort cohort;
    private final Specification specification;
    private final int[] waves;
    /** After baseline, in order. */
    private final double[] outcomes;

    private final String name;

    /** @param specification for the invented exposure */
    KnownEffects(Cohort cohort, Specification specification) {
        this.cohort = cohort;
        this.specification = specification;
        waves = Recorded.outcomeWaves(cohort);
        outcomes = Samples.sorted(Recorded.values(
                Arrays.stream(waves).mapToObj(wave -> cohort.wave(wave).outcome())));
        name = Template.readable(cohort.wave(0).outcome().name());
    }

    KnownEffect none() {
        return new KnownEffect(
                "The invented exposure does nothing.", (data, wave, person, uniform) -> {}, tau(), 0, DrawResult::tau);
    }

    /** Why no effect can be added, if none can. */
    Optional<String> obstacle() {
        if (Recorded.endsFollowUp(cohort)) {
            boolean dropoutsDiffer =
                    specification.model().survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.OBSERVED;
            return when(
                    dropoutsDiffer && from() > 0,
                    "people who drop out before the regimes begin have a survival of their own, which no regime changes");
        }
        if (binary()) {
            boolean unexposedSoFar = specification.question().ofFirstExposure(cohort.protocol())
                    && specification.onset().isEmpty();
            return when(
                    !unexposedSoFar && waves.length > 1 && !complete(),
                    "changing a 0/1 outcome would hide part of the history on which dropout and blanks depend");
        }
        int heap = Math.max(1, (int) (HEAP * outcomes.length));
        int last = outcomes.length - 1;
        return when(
                        Arrays.stream(outcomes).distinct().count() <= MOST_LEVELS,
                        name + " has few distinct values, and a shift would take it off its scale")
                .or(() -> when(
                        outcomes[heap] == outcomes[0] || outcomes[last - heap] == outcomes[last],
                        name + " has a floor or a ceiling, and a shift would take it off its scale"));
    }

    /** Only where there is no {@link #obstacle}. */
    KnownEffect some() {
        return Recorded.endsFollowUp(cohort) ? hazard() : binary() ? chanceOfOne() : shift();
    }

    private KnownEffect shift() {
        double share = SIZE * Math.sqrt(Samples.variance(outcomes));
        // Whole numbers stay whole, or their fractional parts would reveal the exposure.
        boolean whole = Arrays.stream(outcomes).allMatch(value -> value == Math.rint(value));
        double shift = whole ? Math.max(1, Math.rint(share)) : share;
        return new KnownEffect(
                "Exposure adds 0.3 of its sd to the next " + name + (whole ? ", rounded to a whole number," : ",")
                        + " and does nothing else.",
                (data, wave, person, uniform) -> data.wave(wave).outcome().values()[person] += wave > 0 ? shift : 0,
                tau(),
                shift,
                DrawResult::tau);
    }

    private KnownEffect chanceOfOne() {
        double ratio = ratio(1 - Samples.mean(outcomes));
        return new KnownEffect(
                "Exposure turns the next " + name + " from 0 to 1 with a fixed chance, and does nothing else.",
                (data, wave, person, uniform) -> {
                    double[] outcome = data.wave(wave).outcome().values();
                    if (wave > 0 && outcome[person] == 0 && uniform > ratio) {
                        outcome[person] = 1;
                    }
                },
                "the ratio of the shares whose " + name + " is 0",
                ratio,
                draw -> (1 - draw.meanExposed()) / (1 - draw.meanUnexposed()));
    }

    /** The added hazard is the same for everyone, so it multiplies event-free survival by a known factor at each wave. */
    private KnownEffect hazard() {
        RiskSets riskSets = new RiskSets(cohort);
        double free = Arrays.stream(waves)
                .mapToDouble(wave -> 1
                        - Arrays.stream(cohort.where(Recorded.outcomeKnown(cohort, riskSets, wave)))
                                .mapToDouble(person -> Recorded.outcome(cohort, wave, person))
                                .average()
                                .orElseThrow())
                .reduce(1, (a, b) -> a * b);
        long wavesSet = Arrays.stream(waves)
                .filter(wave -> Recorded.exposureBefore(cohort, wave) >= from())
                .count();
        double ratio = ratio(free);
        AddedHazard added = new AddedHazard(-StrictMath.log(ratio) / wavesSet, waves);
        boolean survival = Recorded.survival(cohort);
        ToDoubleFunction<DrawResult> inDraw = survival
                ? draw -> draw.meanExposed() / draw.meanUnexposed()
                : draw -> eventFree(draw, Calibration.ALWAYS) / eventFree(draw, Calibration.NEVER);
        return new KnownEffect(
                "Exposure adds a constant hazard of " + (survival ? "death" : "the event") + ", and does nothing else.",
                added,
                "the ratio of the shares alive" + (survival ? "" : " and free of the event"),
                ratio,
                inDraw);
    }

    /** The ratio that lowers a proportion by {@link #SIZE} of its indicator's sd. */
    private static double ratio(double share) {
        return Math.max(LEAST_RATIO, 1 - SIZE * Math.sqrt((1 - share) / share));
    }

    private static double eventFree(DrawResult draw, String regime) {
        return draw.series().stream()
                .filter(series -> series.measure() == Measure.EVENT_FREE
                        && series.reference() == null
                        && series.regime().equals(regime))
                .mapToDouble(Series::last)
                .findFirst()
                .orElseThrow();
    }

    private String tau() {
        if (Recorded.endsFollowUp(cohort)) {
            return "the difference in " + (Recorded.survival(cohort) ? "the share alive" : "risk");
        }
        return "the difference in mean " + name;
    }

    private int from() {
        return specification.question().from().orElse(1);
    }

    private boolean binary() {
        return Arrays.stream(outcomes).allMatch(value -> value == 0 || value == 1);
    }

    /** Whether everyone who is not dead has every item that was measured. */
    private boolean complete() {
        return cohort.waves().stream()
                .allMatch(wave -> items(wave)
                        .allMatch(values ->
                                cohort.where(p -> wave.status()[p] != Status.DEAD && Double.isNaN(values[p])).length
                                        == 0));
    }

    private static Stream<double[]> items(Wave wave) {
        return Stream.of(wave.confounders(), List.of(wave.outcome()))
                .flatMap(List::stream)
                .filter(Column::measured)
                .map(Column::values);
    }

    private static Optional<String> when(boolean holds, String reason) {
        return holds ? Optional.of(reason) : Optional.empty();
    }
}

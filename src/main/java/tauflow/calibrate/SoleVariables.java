package tauflow.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Question;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Template;
import tauflow.cohort.Wave;
import tauflow.regime.Regime;

/**
 * A cohort of one exposure and one outcome. Any others become confounders, which they are of an exposure that is invented.
 *
 * @param note which were chosen, in words
 */
record SoleVariables(Cohort cohort, Optional<String> note) {
    static SoleVariables of(Cohort cohort, Question question) {
        Wave first = cohort.wave(0);
        if (first.exposures().size() == 1 && first.outcomes().size() == 1) {
            return new SoleVariables(cohort, Optional.empty());
        }
        String named = question.outcome();
        int outcome = place(first.outcomes(), column -> named != null && Template.names(named, column.name()))
                .orElse(first.outcomes().size() - 1);
        int exposure = place(
                        first.exposures(),
                        column -> question.regimes().values().stream()
                                .anyMatch(regime -> !(regime.ruleFor(column.name(), true) instanceof Regime.Natural)))
                .orElse(0);
        List<Wave> waves = cohort.waves().stream()
                .map(wave -> {
                    List<Column> outcomes = new ArrayList<>(wave.outcomes());
                    List<Column> exposures = new ArrayList<>(wave.exposures());
                    Column ownOutcome = outcomes.remove(outcome);
                    Column ownExposure = exposures.remove(exposure);
                    // A single assignment is only repeated at the later waves.
                    if (cohort.protocol().singleAssignment() && !wave.equals(first)) {
                        exposures.replaceAll(column -> new Column(
                                column.name(),
                                Arrays.stream(column.values())
                                        .map(value -> Double.NaN)
                                        .toArray(),
                                column.labels()));
                    }
                    return new Wave(
                            wave.status(),
                            Stream.of(wave.confounders(), outcomes, exposures)
                                    .flatMap(List::stream)
                                    .toList(),
                            ownExposure,
                            ownOutcome);
                })
                .toList();
        return new SoleVariables(
                cohort.with(waves),
                Optional.of(
                        "One exposure and one outcome are tested: "
                                + Template.readable(
                                        first.exposures().get(exposure).name()) + " and "
                                + Template.readable(
                                        first.outcomes().get(outcome).name())
                                + ". The others are modelled as confounders. To test another outcome, name it as estimand.outcome."));
    }

    private static OptionalInt place(List<Column> columns, Predicate<Column> test) {
        return IntStream.range(0, columns.size())
                .filter(k -> test.test(columns.get(k)))
                .findFirst();
    }
}

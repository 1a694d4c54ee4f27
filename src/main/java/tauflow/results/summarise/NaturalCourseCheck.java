package tauflow.results.summarise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import tauflow.causal.Checks;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.Outline.Observation;
import tauflow.causal.Outline.Quantity;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.results.CheckResults;
import tauflow.results.Draws;
import tauflow.results.Labels;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** Compares the simulated natural course with the observed one. */
final class NaturalCourseCheck {
    /** In standard errors. The models were fitted to these very data, so they exceed 3 less often than chance would. */
    private static final double MISFIT = 3;
    /** For the one series that no model sees by default, tested once over all waves: the two-sided 5% point. */
    private static final double DROPOUT_MISFIT = 1.96;

    private NaturalCourseCheck() {}

    static List<CheckResults.NaturalCourse> of(
            Specification specification, Outline outline, Flow flow, Draws checked, List<String> warnings) {
        List<Estimate> simulated = checked.check(Checks.NATURAL_COURSE);
        Map<String, List<Pair>> series = new LinkedHashMap<>();
        IntStream.range(0, simulated.size())
                .mapToObj(k -> new Pair(outline.naturalCourse().get(k), simulated.get(k)))
                .filter(pair -> Double.isFinite(pair.simulated().mean()))
                .sorted(Comparator.comparing(pair -> pair.observed().quantity()))
                .forEach(pair -> series.computeIfAbsent(
                                pair.observed().quantity() + pair.observed().label(), key -> new ArrayList<>())
                        .add(pair));
        List<CheckResults.NaturalCourse> courses = new ArrayList<>();
        for (List<Pair> pairs : series.values()) {
            Observation first = pairs.get(0).observed();
            Optional<String> misfit = first.quantity() == Quantity.SURVIVAL_AFTER_DROPOUT
                    ? dropoutMisfit(specification, flow, pairs)
                    : misfit(specification, flow, pairs);
            misfit.ifPresent(warning -> warnings.add(Labels.within(warning, flow)));
            courses.add(new CheckResults.NaturalCourse(
                    first.quantity(),
                    Labels.within(first.label(), flow),
                    first.share(),
                    misfit.isPresent(),
                    pairs.stream().map(Pair::point).toList()));
        }
        return courses;
    }

    private static Optional<String> misfit(Specification specification, Flow flow, List<Pair> pairs) {
        return pairs.stream()
                .filter(pair -> pair.distance() > MISFIT)
                .max(Comparator.comparingDouble(Pair::distance))
                .map(worst -> {
                    int decimals = Sentences.decimals(Math.sqrt(worst.variance()));
                    return "natural course: "
                            + (worst.observed().quantity() == Quantity.RESPONSE
                                    ? "being seen"
                                    : worst.observed().quantity().name().toLowerCase(Locale.ROOT))
                            + " ("
                            + worst.observed().label() + ") at wave "
                            + worst.observed().wave()
                            + " is " + Sentences.fixed(worst.observed().value(), decimals) + " in the data but "
                            + Sentences.fixed(worst.simulated().mean(), decimals) + " when simulated; "
                            + remedy(specification, flow, worst.observed().quantity());
                });
    }

    private static Optional<String> dropoutMisfit(Specification specification, Flow flow, List<Pair> pairs) {
        double deaths = pairs.stream()
                .mapToDouble(
                        pair -> pair.observed().people() * (1 - pair.observed().value()))
                .sum();
        double expected = pairs.stream()
                .mapToDouble(
                        pair -> pair.observed().people() * (1 - pair.simulated().mean()))
                .sum();
        double variance = pairs.stream()
                .mapToDouble(pair -> Math.pow(pair.observed().people(), 2) * pair.variance())
                .sum();
        if (Math.abs(deaths - expected) <= DROPOUT_MISFIT * Math.sqrt(variance)) {
            return Optional.empty();
        }
        return Optional.of("natural course: survival after dropout does not fit, as " + Math.round(deaths)
                + " earlier dropouts died where the simulation expects " + Sentences.fixed(expected, 1) + "; "
                + remedy(specification, flow, Quantity.SURVIVAL));
    }

    private static String remedy(Specification specification, Flow flow, Quantity quantity) {
        ModelOptions model = specification.model();
        if (quantity == Quantity.SURVIVAL
                && model.survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.AS_SEEN) {
            return "dropouts are given the survival of people still seen, and model.survival_after_dropout: observed gives them their own"
                    + (flow.imputed().isEmpty() && !flow.followsAbsent() ? "" : ", in a run that imputes nothing")
                    + (flow.waves().stream().anyMatch(wave -> wave.unknown() > 0)
                            ? "; but first see that the living among them are not of unknown vital status (policies.unknown_vital_status)"
                            : "");
        }
        return model.family() == ModelOptions.Family.LINEAR
                ? "try model.family: bart"
                : "raise model.trees or sampling.burn_in, or for a skewed variable "
                        + (Set.of(ModelOptions.Errors.MIXTURE, ModelOptions.Errors.EMPIRICAL)
                                        .contains(model.errors())
                                ? ""
                                : "set model.errors: mixture or ")
                        + "transform it";
    }

    private record Pair(Observation observed, Estimate simulated) {
        /** Of the difference. A share's sampling error is taken at the simulated value, as an observed 0 would have none. */
        double variance() {
            boolean binomial = observed.share() && observed.quantity() != Quantity.SURVIVAL;
            double sampling = binomial
                    ? Math.abs(simulated.mean() * (1 - simulated.mean())) / observed.people()
                    : observed.standardError() * observed.standardError();
            // The floor is single precision's, for a quantity that never varies.
            return sampling + simulated.sd() * simulated.sd() + Math.pow(1e-6 * observed.value(), 2);
        }

        CheckResults.CoursePoint point() {
            return new CheckResults.CoursePoint(
                    observed.wave(), observed.people(), observed.value(), observed.standardError(), simulated);
        }

        double distance() {
            return Math.abs(observed.value() - simulated.mean()) / Math.sqrt(variance());
        }
    }
}

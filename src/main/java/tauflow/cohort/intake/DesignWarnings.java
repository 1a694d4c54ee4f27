package tauflow.cohort.intake;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Cohort;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Column;
import tauflow.cohort.Limits;
import tauflow.cohort.Roles;
import tauflow.cohort.Text;
import tauflow.cohort.layout.ColumnReader;

/** Warns where the data look like a design that the analysis does not state: late entry, clusters, or an earlier exposure. */
record DesignWarnings(IntakeContext study, List<PersonCourse> courses, Cohort cohort) {
    private static final double NOTABLE_SHARE = 0.05;
    private static final int MANY_CLUSTERS = 6;
    /** The most groups per person at which clustering matters. With more, few people share a group. */
    private static final double SHARING = 0.5;
    /** In sds of the outcome, and in standard errors. Confounding by the baseline outcome is seldom as strong. */
    private static final double LARGE_GAP = 0.4;

    private static final double SURE = 4;

    List<String> all() {
        List<String> warnings = new ArrayList<>();
        if (manyJoinLate(study) && !cohort.protocol().beforeBaseline()) {
            warnings.add(lateJoiners());
        }
        long missed = courses.stream()
                .filter(course -> course.person().baseline().missed())
                .count();
        if (missed > 0) {
            warnings.add(
                    Text.people(missed)
                            + " missed wave 0, and are kept as alive there. Anyone who died before a first visit must be in the data too, or survival is too high.");
        }
        if (cohort.protocol().singleAssignment() && !cohort.protocol().beforeBaseline()) {
            cohort.wave(0).outcomes().stream()
                    .filter(this::differsAlready)
                    .forEach(
                            outcome -> warnings.add(
                                    "The outcome " + study.label(outcome.name())
                                            + " already differs widely by exposure at wave 0, and that difference is adjusted away. If the exposure came before wave 0, it is part of the effect: set estimand.exposure_acts: before_baseline."));
        }
        if (!cohort.clustered()) {
            Roles roles = study.rules.columns();
            Stream.concat(
                            roles.ids().stream().filter(name -> roles.ids().size() > 1),
                            cohort.baseline().stream()
                                    .filter(Column::categorical)
                                    .map(Column::name))
                    .distinct()
                    .filter(name -> !roles.exposures().contains(name) && sharesExposure(study.variable(name)))
                    .findFirst()
                    .ifPresent(
                            name -> warnings.add(
                                    "Everyone with the same " + study.label(name)
                                            + " has the same exposure, as when whole clusters are assigned. People are taken as independent, so the interval may be far too narrow; name it as columns.cluster instead."));
        }
        return warnings;
    }

    static boolean manyJoinLate(IntakeContext study) {
        return study.lateEntry.leftOut()
                >= Math.max(
                        Limits.PUBLIC_COUNT,
                        NOTABLE_SHARE * study.layout.people().size());
    }

    private String lateJoiners() {
        return "Only people who were seen" + (study.rules.filters().isEmpty() ? "" : " and passed the filters")
                + " at the first wave are kept, which leaves out " + Text.people(study.lateEntry.leftOut())
                + " who joined later."
                + (study.rules.waves().from() == CohortRules.Origin.AUTO
                        ? " To count each person's waves from their own first, set waves.from: first_visit."
                        : "")
                + (cohort.protocol().singleAssignment()
                        ? " If they had the exposure before wave 0 and only missed that visit, estimand.exposure_acts: before_baseline keeps them."
                        : "");
    }

    /** By the correlation of the outcome with an exposure, or with one of its levels. */
    private boolean differsAlready(Column outcome) {
        int[] known = cohort.where(person -> !Double.isNaN(outcome.values()[person]));
        double[] values = outcome.select(known).values();
        return known.length > Limits.PUBLIC_COUNT
                && cohort.wave(0).exposures().stream()
                        .map(exposure -> exposure.select(known))
                        .flatMap(exposure -> exposure.categorical()
                                ? IntStream.range(0, exposure.labels().size())
                                        .mapToObj(level -> Arrays.stream(exposure.values())
                                                .map(value -> value == level ? 1 : 0)
                                                .toArray())
                                : Stream.of(exposure.values()))
                        .mapToDouble(exposure -> Math.abs(correlation(exposure, values)))
                        .anyMatch(r -> 2 * r > LARGE_GAP && r * Math.sqrt(known.length) > SURE);
    }

    private static double correlation(double[] first, double[] second) {
        return covariance(first, second) / Math.sqrt(covariance(first, first) * covariance(second, second));
    }

    private static double covariance(double[] first, double[] second) {
        double firstMean = Arrays.stream(first).average().orElseThrow();
        double secondMean = Arrays.stream(second).average().orElseThrow();
        return IntStream.range(0, first.length)
                .mapToDouble(i -> (first[i] - firstMean) * (second[i] - secondMean))
                .sum();
    }

    private boolean sharesExposure(ColumnReader column) {
        Map<String, Integer> numbers = new HashMap<>();
        int[] groups = courses.stream()
                .mapToInt(course -> numbers.computeIfAbsent(
                        column.at(course.person().baseline()).key(), met -> numbers.size()))
                .toArray();
        Cohort grouped = new Cohort(
                cohort.baseline(),
                cohort.waves(),
                cohort.weights(),
                cohort.protocol(),
                cohort.times(),
                cohort.lastDue(),
                groups,
                List.of());
        return numbers.size() >= MANY_CLUSTERS
                && numbers.size() <= SHARING * groups.length
                && grouped.constantInClusters(wave -> wave.exposures().get(0));
    }
}

package tauflow.causal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Protocol;

/**
 * What each number in a {@link DrawResult} is. It is stored with every version of an
 * analysis, by its components' names, so those must stay.
 *
 * @param baseline {@code dirichlet} or {@code bootstrap}
 * @param outcome empty where the question is survival
 * @param contrasts with regimes, the waves at which τ's measure exists, with the people seen there who had followed the
 *     first regime, and the reference
 * @param pooledHistory how many earlier measurements of each variable the models see if they are pooled over waves; 0 if they are not
 * @param regimes null for the paper's question and for a lasting effect
 * @param series whether draws can have any {@link Series}
 * @param benchmarks largest first; only with a curve for ξ
 * @param plan null in what releases up to 0.3 stored
 * @param otherOutcomes in causal order, those that τ does not describe
 */
public record Outline(
        String exposure,
        String outcome,
        boolean binaryOutcome,
        String baseline,
        boolean surveyWeighted,
        List<Contrast> contrasts,
        List<Subgroup> subgroups,
        List<Scenario> scenarios,
        List<Fit> models,
        List<Observation> naturalCourse,
        int pooledHistory,
        @Nullable Regimes regimes,
        boolean series,
        List<Benchmark> benchmarks,
        List<Imputed> imputed,
        @Internal @Nullable AnalysisPlan plan,
        @Internal List<OtherOutcome> otherOutcomes) {
    public Outline {
        // Release 0.2 stored none.
        benchmarks = benchmarks == null ? List.of() : benchmarks;
        imputed = imputed == null ? List.of() : imputed;
        otherOutcomes = otherOutcomes == null ? List.of() : otherOutcomes;
    }

    /** With no plan. */
    public Outline(
            String exposure,
            String outcome,
            boolean binaryOutcome,
            String baseline,
            boolean surveyWeighted,
            List<Contrast> contrasts,
            List<Subgroup> subgroups,
            List<Scenario> scenarios,
            List<Fit> models,
            List<Observation> naturalCourse,
            int pooledHistory,
            @Nullable Regimes regimes,
            boolean series,
            List<Benchmark> benchmarks,
            List<Imputed> imputed) {
        this(
                exposure,
                outcome,
                binaryOutcome,
                baseline,
                surveyWeighted,
                contrasts,
                subgroups,
                scenarios,
                models,
                naturalCourse,
                pooledHistory,
                regimes,
                series,
                benchmarks,
                imputed,
                null,
                List.of());
    }

    public Outline(
            String exposure,
            String outcome,
            boolean binaryOutcome,
            String baseline,
            boolean surveyWeighted,
            List<Contrast> contrasts,
            List<Subgroup> subgroups,
            List<Scenario> scenarios,
            List<Fit> models,
            List<Observation> naturalCourse) {
        this(
                exposure,
                outcome,
                binaryOutcome,
                baseline,
                surveyWeighted,
                contrasts,
                subgroups,
                scenarios,
                models,
                naturalCourse,
                0,
                null,
                false,
                List.of(),
                List.of());
    }

    /** The parts of the outline that are specific to one of several outcomes. */
    @Internal
    public record OtherOutcome(
            String name,
            boolean binary,
            List<Contrast> contrasts,
            List<Scenario> scenarios,
            Regimes regimes,
            List<Benchmark> benchmarks,
            PlannedComparison comparison) {}

    /** The outline of another outcome's draws. Only the first outcome has the checks that all outcomes share. */
    @Internal
    public Outline of(OtherOutcome other) {
        return new Outline(
                exposure,
                other.name(),
                other.binary(),
                baseline,
                surveyWeighted,
                other.contrasts(),
                subgroups,
                other.scenarios(),
                List.of(),
                List.of(),
                pooledHistory,
                other.regimes(),
                series,
                other.benchmarks(),
                List.of(),
                requireNonNull(plan).with(other.comparison()),
                List.of());
    }

    /**
     * A comparison of regimes, with its defaults worked out.
     *
     * @param arms in the order written. Each but the reference has a contrast with it, and the first of those gives τ.
     * @param target what τ measures: {@code ALWAYS_SURVIVORS}, {@code RISK} or {@code ALIVE}
     * @param givenHistory whether always-survivors are found within each wave-0 history, and not overall
     */
    public record Regimes(
            List<Arm> arms,
            String reference,
            Measure target,
            int from,
            Protocol.Order order,
            boolean singleAssignment,
            ExposureKind exposureKind,
            boolean givenHistory,
            @Internal Interventions interventions) {
        public Regimes {
            interventions = interventions == null ? Interventions.ONE_EXPOSURE : interventions;
        }

        public Regimes(
                List<Arm> arms,
                String reference,
                Measure target,
                int from,
                Protocol.Order order,
                boolean singleAssignment,
                ExposureKind exposureKind,
                boolean givenHistory) {
            this(
                    arms,
                    reference,
                    target,
                    from,
                    order,
                    singleAssignment,
                    exposureKind,
                    givenHistory,
                    Interventions.ONE_EXPOSURE);
        }
    }

    /**
     * One regime.
     *
     * @param words what it does, to follow its name, as in "treated is 1 when sbp is at least 140, and otherwise 0"
     * @param followers from wave 0 on, the people seen at a wave whose exposures so far were all the regime's; -1 at a
     *     wave where it sets none
     * @param clusters likewise the clusters that those people are in, where whole clusters share an exposure; else empty
     * @param scarce of several variables that it sets, the one whose rule the fewest people followed
     */
    public record Arm(
            String name,
            String words,
            List<Integer> followers,
            @Internal List<Integer> clusters,
            @Internal @Nullable String scarce) {
        public Arm {
            clusters = clusters == null ? List.of() : clusters;
        }

        public Arm(String name, String words, List<Integer> followers) {
            this(name, words, followers, List.of(), null);
        }
    }

    public enum ExposureKind {
        BINARY,
        CATEGORY,
        AMOUNT
    }

    /** How many people were seen on each side of a wave's contrast. */
    public record Contrast(int wave, int exposed, int unexposed, int seen) {}

    /**
     * A measured confounder, as a benchmark for ξ.
     *
     * @param xi the ξ that would have made up for leaving a measured column out
     */
    public record Benchmark(String column, double xi) {}

    /**
     * A summary of one column's observed values at one wave. {@link Checks#IMPUTED} has the same of its imputed ones.
     *
     * @param baseline whether it is a baseline column, whose wave is given as 0
     * @param level whose share it is; empty for a mean or sd
     * @param imputedPeople with those imputed after dropout, where the absent are followed
     */
    public record Imputed(
            String column,
            boolean baseline,
            int wave,
            Statistic statistic,
            String level,
            double observed,
            int observedPeople,
            int imputedPeople) {
        public enum Statistic {
            MEAN,
            SD,
            SHARE
        }
    }

    public record Subgroup(String column, String level, int people) {}

    /**
     * A row of the sensitivity table; with a parameter, a point on that parameter's curve; and with two, a point of the grid over both.
     *
     * @param exposure where only the γ of people who had one value of the exposure varies, that value
     * @param acrossExposure likewise for {@code across}
     */
    public record Scenario(
            String label,
            Sensitivity.@Nullable Parameter parameter,
            double value,
            Sensitivity.@Nullable Parameter across,
            double acrossValue,
            @Internal @Nullable String exposure,
            @Internal @Nullable String acrossExposure) {
        public Scenario(
                String label,
                Sensitivity.@Nullable Parameter parameter,
                double value,
                Sensitivity.@Nullable Parameter across,
                double acrossValue) {
            this(label, parameter, value, across, acrossValue, null, null);
        }

        public Scenario(String label, Sensitivity.@Nullable Parameter parameter, double value) {
            this(label, parameter, value, null, 0);
        }
    }

    public record Fit(String response, int wave, int rows, List<String> predictors) {}

    /**
     * A mean or share in the cohort, for the natural course to be compared with.
     *
     * @param share whether it lies between 0 and 1
     * @param people how many it is taken over
     */
    public record Observation(
            Quantity quantity, String label, boolean share, int wave, double value, double standardError, int people) {}

    public enum Quantity {
        SURVIVAL,
        SURVIVAL_AFTER_DROPOUT,
        RESPONSE,
        EXPOSURE,
        CONFOUNDER,
        OUTCOME
    }
}

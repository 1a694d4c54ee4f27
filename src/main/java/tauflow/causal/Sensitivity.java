package tauflow.causal;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Template;

/**
 * What the analyst believes about the things that the data cannot tell.
 *
 * @param beliefs the parameters that were set; any other is at its neutral value
 * @param perPerson whether ξ, γ and u are drawn for each pseudo-person, and not once a draw
 */
public record Sensitivity(Map<Parameter, Belief> beliefs, boolean perPerson) {
    public static final Sensitivity NONE = new Sensitivity(Map.of(), false);

    /** The priors of Josefsson and Daniels, section 7.2. */
    public static final Sensitivity PAPER = new Sensitivity(
            Map.of(
                    Parameter.UNMEASURED_CONFOUNDING, Belief.of(new Prior.Uniform(0, 0.5), Unit.RESIDUAL_SD),
                    Parameter.DROPOUT_SHIFT, Belief.of(new Prior.Uniform(-1, 0), Unit.RESIDUAL_SD),
                    Parameter.SURVIVOR_DIFFERENCE, Belief.of(new Prior.Uniform(0, 1), Unit.OUTCOME_SD),
                    Parameter.EXPOSURE_AMONG_DEAD, Belief.of(new Prior.Uniform(0, 1), Unit.OUTCOME)),
            false);

    public Sensitivity {
        beliefs = Map.copyOf(beliefs);
    }

    public Belief belief(Parameter parameter) {
        return beliefs.getOrDefault(parameter, parameter.neutral());
    }

    /** Whether a parameter can differ from its neutral value at some wave. */
    public boolean sets(Parameter parameter) {
        return !belief(parameter).always(parameter.neutralValue());
    }

    public Sensitivity with(Parameter parameter, Belief belief) {
        Map<Parameter, Belief> changed = new HashMap<>(beliefs);
        changed.put(parameter, belief);
        return new Sensitivity(changed, perPerson);
    }

    /** What it says of one outcome. */
    @Internal
    public Sensitivity of(String outcome) {
        Map<Parameter, Belief> own = new HashMap<>(beliefs);
        own.replaceAll((parameter, belief) -> belief.ofOutcome(outcome));
        return new Sensitivity(own, perPerson);
    }

    public enum Parameter {
        UNMEASURED_CONFOUNDING("ξ"),
        DROPOUT_SHIFT("γ"),
        SURVIVOR_DIFFERENCE("Δ"),
        EXPOSURE_AMONG_DEAD("u"),
        /** From 1, where whoever lives under the deadlier regime lives under both, to 0, where fates are independent. */
        MONOTONICITY("ρ"),
        /** On the probit scale; positive if the exposed would have died sooner anyway. */
        MORTALITY_CONFOUNDING("κ");

        /** The four of Josefsson and Daniels. */
        public static final List<Parameter> OF_THE_PAPER =
                List.of(UNMEASURED_CONFOUNDING, DROPOUT_SHIFT, SURVIVOR_DIFFERENCE, EXPOSURE_AMONG_DEAD);

        private final String symbol;

        Parameter(String symbol) {
            this.symbol = symbol;
        }

        public String symbol() {
            return symbol;
        }

        /** Whether it is in the outcome's units, and so may differ between outcomes. */
        @Internal
        public boolean hasUnit() {
            return this == UNMEASURED_CONFOUNDING || this == DROPOUT_SHIFT || this == SURVIVOR_DIFFERENCE;
        }

        /** The value at which it changes nothing. */
        public double neutralValue() {
            return this == MONOTONICITY ? 1 : 0;
        }

        public Belief neutral() {
            return this == MONOTONICITY ? Belief.fixed(1) : Belief.ZERO;
        }

        /** The parameter's name in the analysis file. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What a prior's numbers are multiples of. u, ρ and κ have no unit, and take {@code OUTCOME}. */
    public enum Unit {
        OUTCOME,
        RESIDUAL_SD,
        OUTCOME_SD
    }

    /** A prior with its unit. */
    public record Scaled(Prior prior, Unit unit) {}

    /**
     * A parameter's prior at each wave.
     *
     * @param byWave whether the priors were given as a list, one for each of waves 1 to J; if not, the single prior
     *     serves every wave
     * @param byOutcome the outcomes that have a belief of their own in its place
     * @param byExposure likewise for γ, the values that people's exposure had when they dropped out. Of two names for one
     *     value, the later counts.
     */
    public record Belief(
            List<Scaled> priors,
            boolean byWave,
            @Internal Map<String, Belief> byOutcome,
            @Internal Map<String, Belief> byExposure) {
        public static final Belief ZERO = fixed(0);

        public Belief {
            priors = List.copyOf(priors);
            byOutcome = Collections.unmodifiableMap(new LinkedHashMap<>(byOutcome));
            byExposure = Collections.unmodifiableMap(new LinkedHashMap<>(byExposure));
        }

        public Belief(List<Scaled> priors, boolean byWave) {
            this(priors, byWave, Map.of(), Map.of());
        }

        @Internal
        public Belief ofOutcome(String outcome) {
            return byOutcome.isEmpty()
                    ? this
                    : Template.entry(byOutcome, outcome)
                            .orElseGet(() -> new Belief(priors, byWave, Map.of(), byExposure));
        }

        @Internal
        public Belief withOutcome(String outcome, Belief own) {
            return new Belief(priors, byWave, with(byOutcome, outcome, own), byExposure);
        }

        @Internal
        public Belief withExposure(String value, Belief own) {
            return new Belief(priors, byWave, byOutcome, with(byExposure, value, own));
        }

        private static Map<String, Belief> with(Map<String, Belief> beliefs, String name, Belief last) {
            Map<String, Belief> more = new LinkedHashMap<>(beliefs);
            more.remove(name);
            more.put(name, last);
            return more;
        }

        /** This belief, and all those within it. */
        @Internal
        public Stream<Belief> parts() {
            return Stream.concat(
                    Stream.of(this),
                    Stream.concat(byOutcome.values().stream(), byExposure.values().stream())
                            .flatMap(Belief::parts));
        }

        public static Belief of(Prior prior, Unit unit) {
            return new Belief(List.of(new Scaled(prior, unit)), false);
        }

        public static Belief fixed(double value) {
            return of(new Prior.Fixed(value), Unit.OUTCOME);
        }

        public Scaled at(int wave) {
            return priors.get(byWave ? Math.max(0, wave - 1) : 0);
        }

        public boolean zero() {
            return always(0);
        }

        public boolean always(double value) {
            return parts().flatMap(part -> part.priors.stream())
                    .allMatch(
                            p -> p.prior().quantile(0.01) == value && p.prior().quantile(0.99) == value);
        }
    }
}

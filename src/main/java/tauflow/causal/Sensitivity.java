package tauflow.causal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What the analyst believes about the things that the data cannot tell.
 *
 * @param beliefs the parameters that were set; any other is zero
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
        return beliefs.getOrDefault(parameter, Belief.ZERO);
    }

    /** Whether a parameter can differ from zero at some wave. */
    public boolean sets(Parameter parameter) {
        return !belief(parameter).zero();
    }

    public Sensitivity with(Parameter parameter, Belief belief) {
        Map<Parameter, Belief> changed = new HashMap<>(beliefs);
        changed.put(parameter, belief);
        return new Sensitivity(changed, perPerson);
    }

    public enum Parameter {
        UNMEASURED_CONFOUNDING("ξ"),
        DROPOUT_SHIFT("γ"),
        SURVIVOR_DIFFERENCE("Δ"),
        EXPOSURE_AMONG_DEAD("u");

        private final String symbol;

        Parameter(String symbol) {
            this.symbol = symbol;
        }

        public String symbol() {
            return symbol;
        }

        /** The parameter's name in the analysis file. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What a prior's numbers are multiples of. u has no unit, and takes {@code OUTCOME}. */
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
     */
    public record Belief(List<Scaled> priors, boolean byWave) {
        public static final Belief ZERO = fixed(0);

        public Belief {
            priors = List.copyOf(priors);
        }

        public static Belief of(Prior prior, Unit unit) {
            return new Belief(List.of(new Scaled(prior, unit)), false);
        }

        public static Belief fixed(double value) {
            return of(new Prior.Fixed(value), Unit.OUTCOME);
        }

        public Scaled at(int wave) {
            return priors.get(byWave ? wave - 1 : 0);
        }

        public boolean zero() {
            return priors.stream()
                    .allMatch(p -> p.prior().quantile(0.01) == 0 && p.prior().quantile(0.99) == 0);
        }
    }
}

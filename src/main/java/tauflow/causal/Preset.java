package tauflow.causal;

import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import tauflow.api.Internal;

/**
 * A named choice of the settings that would otherwise take an expert.
 *
 *
 * @param open the settings that the analysis leaves to it
 */
public record Preset(Name name, Set<Part> open) {
    /** Leaves nothing open, so that every setting is taken as it stands. */
    public static final Preset NONE = new Preset(Name.PAPER, Set.of());

    public Preset {
        open = Set.copyOf(open);
    }

    public enum Name {
        PAPER,
        RECOMMENDED
    }

    /** A setting that presets give. */
    public enum Part {
        TREES("model.trees"),
        OUTCOME("model.outcome"),
        SPLIT_PRIOR("model.split_prior"),
        CORRECTION("model.correction"),
        BURN_IN("sampling.burn_in"),
        DRAWS("sampling.draws"),
        PSEUDO_PEOPLE("sampling.pseudo_people"),
        HISTORY("model.history"),
        LINEAR_TERMS("model.linear_terms"),
        ERRORS("model.errors");

        private final String key;

        Part(String key) {
            this.key = key;
        }

        public String key() {
            return key;
        }

        /** Its value, as an analysis file has it. */
        public String in(ModelOptions model, Sampling sampling) {
            Object value = switch (this) {
                case TREES -> model.trees();
                case OUTCOME -> model.outcome();
                case SPLIT_PRIOR -> model.splitPrior();
                case CORRECTION -> model.correction();
                case HISTORY -> history(model.history());
                case LINEAR_TERMS -> model.linearTerms();
                case ERRORS -> model.errors();
                case BURN_IN -> sampling.finds(Sampling.Amount.BURN_IN) ? "auto" : sampling.burnIn();
                case DRAWS -> sampling.finds(Sampling.Amount.DRAWS) ? "auto" : sampling.draws();
                case PSEUDO_PEOPLE -> sampling.finds(Sampling.Amount.PSEUDO_PEOPLE) ? "auto" : sampling.pseudoPeople();
            };
            return value.toString().toLowerCase(Locale.ROOT);
        }

        private static Object history(OptionalInt depth) {
            return depth.isEmpty() ? "" : depth.getAsInt() == ModelOptions.WHOLE_HISTORY ? "all" : depth.getAsInt();
        }
    }

    /** What a preset did in one analysis. A part in neither list has a value of the analyst's own. */
    @Internal
    public record Applied(Name name, List<Given> gave, List<LeftOut> leftOut) {}

    @Internal
    public record Given(String setting, String value) {}

    @Internal
    public record LeftOut(String setting, String value, String reason) {}
}

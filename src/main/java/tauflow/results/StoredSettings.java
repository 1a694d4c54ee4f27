package tauflow.results;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.util.StdConverter;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.bart.SplitPrior;
import tauflow.causal.ModelOptions;
import tauflow.causal.Prior;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;

/**
 * An analysis's settings as a summary stores them. They are bound and not checked again, so what one release accepted
 * every later one can report.
 *
 * @param json every setting, for showing and comparing
 */
public record StoredSettings(@JsonValue JsonNode json, Described described) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static StoredSettings of(JsonNode json) {
        return new StoredSettings(json, SummaryJson.bind(json, Described.class));
    }

    /** The settings that a report puts into words. */
    public record Described(
            Columns columns,
            Model model,
            Sampling sampling,
            @JsonDeserialize(converter = Priors.class) Sensitivity sensitivity,
            Specification.Overlap overlap,
            List<SubgroupColumn> subgroups,
            @Nullable Forms estimand) {
        /** A release before 0.3 stored none. */
        public Forms forms() {
            return requireNonNullElse(estimand, new Forms(null, null, null));
        }
    }

    /** An amount that is {@code auto} is 0 here, and {@link Provenance#sampled} has it. */
    public record Sampling(
            int chains,
            @JsonDeserialize(converter = Fixed.class) int burnIn,
            int thin,
            @JsonDeserialize(converter = Fixed.class) int pseudoPeople,
            long seed) {}

    static final class Fixed extends StdConverter<JsonNode, Integer> {
        @Override
        public Integer convert(JsonNode amount) {
            return amount.asInt();
        }
    }

    public record Forms(
            Question.@Nullable Strata strata,
            Question.@Nullable SurvivalGiven survivalGiven,
            Question.@Nullable Among among) {}

    public record SubgroupColumn(String name) {
        /** It is stored as a name, or as a name with its breaks. */
        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        static SubgroupColumn of(JsonNode stored) {
            return new SubgroupColumn(stored.isObject() ? stored.fieldNames().next() : stored.asText());
        }
    }

    public record Columns(@Nullable String weight) {}

    /**
     * The model settings.
     *
     * @param history how many earlier measurements of each variable a model sees; 0 for all, and null where it is not set
     */
    public record Model(
            ModelOptions.Family family,
            ModelOptions.Errors errors,
            double degreesOfFreedom,
            int trees,

            @JsonDeserialize(converter = Fixed.class) @Nullable
            Integer history,

            ModelOptions.Outcome outcome,
            ModelOptions.SurvivalAfterDropout survivalAfterDropout,
            SplitPrior splitPrior,
            ModelOptions.@Nullable Correction correction) {}

    /** A parameter is stored as a number, a prior, or a list of them with one a wave. */
    static final class Priors extends StdConverter<JsonNode, Sensitivity> {
        @Override
        public Sensitivity convert(JsonNode block) {
            Map<Parameter, Sensitivity.Belief> beliefs = new EnumMap<>(Parameter.class);
            for (Parameter parameter : Parameter.values()) {
                JsonNode stored = block.get(parameter.key());
                if (stored != null) {
                    beliefs.put(parameter, belief(stored));
                }
            }
            return new Sensitivity(beliefs, block.path("draw").asText().equals("per_person"));
        }

        private static Sensitivity.Belief belief(JsonNode stored) {
            Map<String, Sensitivity.Belief> byOutcome = new LinkedHashMap<>();
            Map<String, Sensitivity.Belief> byExposure = new LinkedHashMap<>();
            stored.path("by_outcome").forEachEntry((name, own) -> byOutcome.put(name, belief(own)));
            stored.path("by_exposure").forEachEntry((name, own) -> byExposure.put(name, belief(own)));
            if (!byOutcome.isEmpty() || !byExposure.isEmpty()) {
                return new Sensitivity.Belief(Sensitivity.Belief.ZERO.priors(), false, byOutcome, byExposure);
            }
            Stream<JsonNode> priors = stored.isArray() ? stored.valueStream() : Stream.of(stored);
            return new Sensitivity.Belief(priors.map(Priors::scaled).toList(), stored.isArray());
        }

        private static Sensitivity.Scaled scaled(JsonNode stored) {
            return stored.isNumber()
                    ? new Sensitivity.Scaled(new Prior.Fixed(stored.asDouble()), Sensitivity.Unit.OUTCOME)
                    : SummaryJson.bind(stored, StoredPrior.class).scaled();
        }
    }

    private record StoredPrior(
            double fixed,
            List<Double> uniform,
            List<Double> normal,
            List<Double> triangular,
            Sensitivity.@Nullable Unit unit) {
        Sensitivity.Scaled scaled() {
            return new Sensitivity.Scaled(prior(), requireNonNullElse(unit, Sensitivity.Unit.OUTCOME));
        }

        private Prior prior() {
            if (!uniform.isEmpty()) {
                return new Prior.Uniform(uniform.get(0), uniform.get(1));
            }
            if (!normal.isEmpty()) {
                return new Prior.Normal(normal.get(0), normal.get(1));
            }
            return triangular.isEmpty()
                    ? new Prior.Fixed(fixed)
                    : new Prior.Triangular(triangular.get(0), triangular.get(1), triangular.get(2));
        }
    }
}

package tauflow.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.ModelOptions;
import tauflow.cohort.Filter;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;
import tauflow.regime.Regime;

/** The type of the regimes that an analysis compares. */
final class RegimeTypes {
    /** Where the JSON Schema keeps {@link #SCHEMA}, since a regime is made of regimes. */
    static final String DEFINITION = "regime";

    private static final String NATURAL = "natural";
    private static final String WORDS = "name: [regime](#regimes)";
    private static final Map<String, Object> REFERENCE = Json.object("$ref", "#/definitions/" + DEFINITION);
    private static final Type<Double> ODDS =
            Types.above(0).where(odds -> odds >= 1e-9 && odds <= 1e9, "must be from 1e-9 to 1e9");

    private static final Type<Integer> WITHIN = Types.whole(0, Limits.WAVES);
    private static final Type<Start> START = Types.choice(Start.class);
    /** A family's rule has text such as "{x}" where a number will stand, so only its list is described. */
    private static final Map<String, Object> FAMILY =
            Json.object("type", "object", "required", List.of(WrittenRegimes.FOR));

    /** When exposure begins within a grace period. */
    enum Start {
        NATURAL,
        UNIFORM
    }

    /** The keys that may stand together. */
    private static final List<Map<String, Object>> FORMS = List.of(
            Json.object(
                    "when",
                    PopulationTypes.FILTERS.schema(),
                    "then",
                    REFERENCE,
                    "else",
                    REFERENCE,
                    "stay",
                    Types.BOOLEAN.schema(),
                    "within",
                    WITHIN.schema(),
                    "start",
                    START.schema()),
            Json.object("odds", ODDS.schema()),
            Json.object(
                    "times",
                    Types.NUMBER.schema(),
                    "shift",
                    Types.NUMBER.schema(),
                    "min",
                    Types.NUMBER.schema(),
                    "max",
                    Types.NUMBER.schema()),
            Json.object("fixed", Types.CODE.schema()),
            Json.object("set", Json.object("type", "object", "additionalProperties", REFERENCE)));

    static final Map<String, Object> SCHEMA = Types.anyOf(Stream.concat(
                    Stream.of(Types.CODE.schema(), Json.object("type", "array", "items", REFERENCE, "minItems", 1)),
                    FORMS.stream().map(Types::closedObject))
            .toArray());

    static final Type<WrittenRegimes> REGIMES = new Type<>(
            WORDS,
            Json.object("type", "object", "additionalProperties", Types.anyOf(REFERENCE, FAMILY)),
            WrittenRegimes::read,
            WrittenRegimes::written);

    static final Type<ModelOptions.PoolWaves> POOL_WAVES = new Type<>(
            "`auto`, `true`, `false`",
            Json.object("enum", List.of("auto", true, false)),
            RegimeTypes::poolWaves,
            pool -> pool == ModelOptions.PoolWaves.AUTO ? "auto" : (Object) (pool == ModelOptions.PoolWaves.ALWAYS));

    private RegimeTypes() {}

    static Regime read(Object yaml) {
        Regime regime = rule(yaml);
        if (regime.parts().skip(1).anyMatch(Regime.Joint.class::isInstance)) {
            throw new InvalidValue("set comes first in a regime, with any list or condition under a variable's name");
        }
        return regime;
    }

    private static Regime rule(Object yaml) {
        if (yaml instanceof List<?> steps) {
            if (steps.isEmpty() || steps.size() > Limits.WAVES) {
                throw new InvalidValue("a list needs one entry a wave, from 1 to " + Limits.WAVES + " of them");
            }
            return new Regime.Sequence(steps.stream().map(RegimeTypes::rule).toList());
        }
        if (yaml == Yaml.Blank.BLANK) {
            throw new InvalidValue("is empty; give an exposure such as 1, or natural");
        }
        if (!(yaml instanceof Map)) {
            String value = Types.CODE.read(yaml);
            return Text.fold(value).equals(NATURAL) ? new Regime.Natural() : new Regime.Fixed(value);
        }
        Map<String, Object> parts = Types.entries(yaml, WORDS);
        List<String> keys =
                FORMS.stream().flatMap(form -> form.keySet().stream()).toList();
        parts.keySet().forEach(key -> InvalidValue.requireKnown("part of a regime", key, keys));
        if (parts.isEmpty() || FORMS.stream().noneMatch(form -> form.keySet().containsAll(parts.keySet()))) {
            throw new InvalidValue(
                    "must be one of {when, then, else, stay, within, start}, {odds}, {times, shift, min, max}, {fixed} and {set}; to combine"
                            + " two, put one under then or else");
        }
        Object odds = parts.get("odds");
        Object fixed = parts.get("fixed");
        Object set = parts.get("set");
        if (set != null) {
            Map<String, Regime> rules = new LinkedHashMap<>();
            Types.entries(set, "a rule for each variable, as in {set: {smokes: 0}}")
                    .forEach((name, rule) -> rules.put(Text.clean(name), rule(rule)));
            return new Regime.Joint(rules);
        }
        if (odds != null) {
            return new Regime.Odds(ODDS.read(odds));
        }
        if (fixed != null) {
            return new Regime.Fixed(Types.CODE.read(fixed));
        }
        return FORMS.get(0).keySet().containsAll(parts.keySet()) ? conditional(parts) : shift(parts);
    }

    private static Regime conditional(Map<String, Object> parts) {
        List<Filter> conditions = PopulationTypes.FILTERS.read(parts.getOrDefault("when", Map.of()));
        Object then = parts.get("then");
        if (conditions.isEmpty() || then == null) {
            throw new InvalidValue("a rule needs when and then, as in {when: {sbp: {min: 140}}, then: 1, else: 0}");
        }
        Regime.When when = new Regime.When(
                conditions,
                rule(then),
                rule(parts.getOrDefault("else", NATURAL)),
                Types.BOOLEAN.read(parts.getOrDefault("stay", "false")));
        Object within = parts.get("within");
        if (within == null && !parts.containsKey("start")) {
            return when;
        }
        if (within == null || !when.stay() || !(when.then() instanceof Regime.Fixed fixed)) {
            throw new InvalidValue(
                    "a grace period needs within, stay: true and one value under then, as in {when: {sbp: {min: 140}}, then: 1, else: 0, stay: true, within: 2}");
        }
        return new Regime.Grace(
                conditions,
                fixed,
                when.otherwise(),
                WITHIN.read(within),
                START.read(parts.getOrDefault("start", NATURAL)) == Start.UNIFORM);
    }

    private static Regime shift(Map<String, Object> parts) {
        Regime.Shift shift = new Regime.Shift(
                number(parts.get("shift"), 0),
                number(parts.get("min"), Double.NEGATIVE_INFINITY),
                number(parts.get("max"), Double.POSITIVE_INFINITY),
                number(parts.get("times"), 1));
        if (shift.min() > shift.max()) {
            throw new InvalidValue("has min above max; swap them");
        }
        return shift;
    }

    private static double number(@Nullable Object yaml, double otherwise) {
        return yaml == null ? otherwise : Types.NUMBER.read(yaml);
    }

    static Object write(Regime regime) {
        if (regime instanceof Regime.Joint joint) {
            Map<String, Object> rules = new LinkedHashMap<>();
            joint.rules().forEach((name, rule) -> rules.put(name, write(rule)));
            return Json.object("set", rules);
        }
        if (regime instanceof Regime.Grace grace) {
            Map<String, Object> parts = Types.entries(
                    write(new Regime.When(grace.conditions(), grace.then(), grace.otherwise(), true)), WORDS);
            parts.put("within", grace.within());
            parts.put("start", START.write(grace.uniform() ? Start.UNIFORM : Start.NATURAL));
            return parts;
        }
        if (regime instanceof Regime.Fixed fixed) {
            return Text.fold(fixed.value()).equals(NATURAL) ? Json.object("fixed", fixed.value()) : fixed.value();
        }
        if (regime instanceof Regime.Sequence sequence) {
            return sequence.steps().stream().map(RegimeTypes::write).toList();
        }
        if (regime instanceof Regime.When rule) {
            return Json.object(
                    "when",
                    PopulationTypes.FILTERS.write(rule.conditions()),
                    "then",
                    write(rule.then()),
                    "else",
                    write(rule.otherwise()),
                    "stay",
                    rule.stay());
        }
        if (regime instanceof Regime.Shift shift) {
            Map<String, Object> parts = Json.object("shift", shift.by(), "min", shift.min(), "max", shift.max());
            parts.values().removeIf(limit -> ((Double) limit).isInfinite());
            if (shift.times() != 1) {
                parts.put("times", shift.times());
            }
            return parts;
        }
        return regime instanceof Regime.Odds odds ? Json.object("odds", odds.factor()) : NATURAL;
    }

    private static ModelOptions.PoolWaves poolWaves(Object yaml) {
        if (Types.TEXT.read(yaml).equalsIgnoreCase("auto")) {
            return ModelOptions.PoolWaves.AUTO;
        }
        try {
            return Types.BOOLEAN.read(yaml) ? ModelOptions.PoolWaves.ALWAYS : ModelOptions.PoolWaves.NEVER;
        } catch (InvalidValue e) {
            throw new InvalidValue("must be auto, true or false");
        }
    }
}

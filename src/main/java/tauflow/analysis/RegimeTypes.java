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

    private static final int MOST_REGIMES = 100;
    private static final int LONGEST_NAME = 64;
    private static final String NATURAL = "natural";
    private static final String WORDS = "name: [regime](#regimes)";
    private static final Map<String, Object> REFERENCE = Json.object("$ref", "#/definitions/" + DEFINITION);
    private static final Type<Double> ODDS =
            Types.above(0).where(odds -> odds >= 1e-9 && odds <= 1e9, "must be from 1e-9 to 1e9");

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
                    Types.BOOLEAN.schema()),
            Json.object("odds", ODDS.schema()),
            Json.object("shift", Types.NUMBER.schema(), "min", Types.NUMBER.schema(), "max", Types.NUMBER.schema()),
            Json.object("fixed", Types.CODE.schema()));

    static final Map<String, Object> SCHEMA = Types.anyOf(Stream.concat(
                    Stream.of(Types.CODE.schema(), Json.object("type", "array", "items", REFERENCE, "minItems", 1)),
                    FORMS.stream().map(Types::closedObject))
            .toArray());

    static final Type<Map<String, Regime>> REGIMES = new Type<>(
            WORDS, Json.object("type", "object", "additionalProperties", REFERENCE), RegimeTypes::readAll, regimes -> {
                Map<String, Object> written = new LinkedHashMap<>();
                regimes.forEach((name, regime) -> written.put(name, write(regime)));
                return written;
            });

    static final Type<ModelOptions.PoolWaves> POOL_WAVES = new Type<>(
            "`auto`, `true`, `false`",
            Json.object("enum", List.of("auto", true, false)),
            RegimeTypes::poolWaves,
            pool -> pool == ModelOptions.PoolWaves.AUTO ? "auto" : (Object) (pool == ModelOptions.PoolWaves.ALWAYS));

    private RegimeTypes() {}

    private static Map<String, Regime> readAll(Object yaml) {
        Map<String, Regime> regimes = new LinkedHashMap<>();
        Types.entries(yaml, "a name for each regime, as in {always: 1, never: 0}")
                .forEach((name, written) -> {
                    if (name.isEmpty()
                            || name.length() > LONGEST_NAME
                            || !Text.safe(name).equals(name)) {
                        throw new InvalidValue("a regime's name needs from 1 to " + LONGEST_NAME
                                + " printable characters; rename " + Text.quote(name));
                    }
                    try {
                        regimes.put(name, read(written));
                    } catch (InvalidValue e) {
                        throw InvalidValue.setting("regimes." + name, written, String.valueOf(e.getMessage()));
                    }
                });
        if (regimes.size() == 1) {
            throw new InvalidValue("an effect compares two regimes or more; add one, such as usual: natural");
        }
        if (regimes.size() > MOST_REGIMES) {
            throw new InvalidValue(
                    "exceeds the limit of " + MOST_REGIMES + " regimes; compare the rest in another run");
        }
        return regimes;
    }

    private static Regime read(Object yaml) {
        if (yaml instanceof List<?> steps) {
            if (steps.isEmpty() || steps.size() > Limits.WAVES) {
                throw new InvalidValue("a list needs one entry a wave, from 1 to " + Limits.WAVES + " of them");
            }
            return new Regime.Sequence(steps.stream().map(RegimeTypes::read).toList());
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
                    "must be one of {when, then, else, stay}, {odds}, {shift, min, max} and {fixed}; to combine"
                            + " two, put one under then or else");
        }
        Object odds = parts.get("odds");
        Object fixed = parts.get("fixed");
        if (odds != null) {
            return new Regime.Odds(ODDS.read(odds));
        }
        if (fixed != null) {
            return new Regime.Fixed(Types.CODE.read(fixed));
        }
        return FORMS.get(0).keySet().containsAll(parts.keySet()) ? rule(parts) : shift(parts);
    }

    private static Regime rule(Map<String, Object> parts) {
        List<Filter> conditions = PopulationTypes.FILTERS.read(parts.getOrDefault("when", Map.of()));
        Object then = parts.get("then");
        if (conditions.isEmpty() || then == null) {
            throw new InvalidValue("a rule needs when and then, as in {when: {sbp: {min: 140}}, then: 1, else: 0}");
        }
        return new Regime.When(
                conditions,
                read(then),
                read(parts.getOrDefault("else", NATURAL)),
                Types.BOOLEAN.read(parts.getOrDefault("stay", "false")));
    }

    private static Regime shift(Map<String, Object> parts) {
        Regime.Shift shift = new Regime.Shift(
                number(parts.get("shift"), 0),
                number(parts.get("min"), Double.NEGATIVE_INFINITY),
                number(parts.get("max"), Double.POSITIVE_INFINITY));
        if (shift.min() > shift.max()) {
            throw new InvalidValue("has min above max; swap them");
        }
        return shift;
    }

    private static double number(@Nullable Object yaml, double otherwise) {
        return yaml == null ? otherwise : Types.NUMBER.read(yaml);
    }

    private static Object write(Regime regime) {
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

package tauflow.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tauflow.causal.Prior;
import tauflow.causal.Sensitivity.Belief;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Sensitivity.Scaled;
import tauflow.causal.Sensitivity.Unit;
import tauflow.cohort.Limits;

/** The type of a sensitivity parameter: a number, a prior, or a list of them with one a wave. */
final class PriorTypes {
    private static final Type<Unit> UNIT = Types.choice(Unit.class);
    private static final List<String> KEYS = List.of("fixed", "uniform", "normal", "triangular", "unit");

    private static final String BY_OUTCOME = "by_outcome";
    private static final String BY_EXPOSURE = "by_exposure";

    private PriorTypes() {}

    static Type<Belief> type(Parameter parameter) {
        Map<String, Object> one = schema(parameter);
        List<Object> forms = new ArrayList<>(List.of(one, Json.object("type", "array", "items", one, "minItems", 1)));
        for (String key : nested(parameter)) {
            Map<String, Object> each =
                    Json.object("type", "object", "additionalProperties", Types.anyOf(forms.toArray()));
            forms.add(Types.closedObject(Json.object(key, each)));
        }
        return new Type<>(
                "[prior](#priors)",
                Types.anyOf(forms.toArray()),
                yaml -> read(yaml, parameter, nested(parameter)),
                PriorTypes::write);
    }

    /** The keys under which a parameter can have several priors, the innermost first. */
    private static List<String> nested(Parameter parameter) {
        return parameter == Parameter.DROPOUT_SHIFT
                ? List.of(BY_EXPOSURE, BY_OUTCOME)
                : parameter.hasUnit() ? List.of(BY_OUTCOME) : List.of();
    }

    private static Object write(Belief belief) {
        Map<String, Object> each = new LinkedHashMap<>();
        belief.byOutcome().forEach((name, own) -> each.put(name, write(own)));
        belief.byExposure().forEach((name, own) -> each.put(name, write(own)));
        if (!each.isEmpty()) {
            return Json.object(belief.byOutcome().isEmpty() ? BY_EXPOSURE : BY_OUTCOME, each);
        }
        return belief.byWave()
                ? belief.priors().stream().map(PriorTypes::write).toList()
                : write(belief.priors().get(0));
    }

    private static Belief read(Object yaml, Parameter parameter, List<String> nested) {
        for (String key : List.of(BY_OUTCOME, BY_EXPOSURE)) {
            if (yaml instanceof Map<?, ?> parts && parts.get(key) != null) {
                require(
                        nested.contains(key),
                        key
                                + " has no meaning here. by_outcome is for a parameter in the outcome's units, and comes first; by_exposure is for dropout_shift");
                require(parts.size() == 1, key + " stands alone; put any unit with each prior under it");
                Belief belief = Belief.ZERO;
                for (Map.Entry<String, Object> entry :
                        Types.entries(parts.get(key), "a prior under each name").entrySet()) {
                    Belief own = read(entry.getValue(), parameter, nested.subList(0, nested.indexOf(key)));
                    belief = key.equals(BY_OUTCOME)
                            ? belief.withOutcome(entry.getKey(), own)
                            : belief.withExposure(entry.getKey(), own);
                }
                return belief;
            }
        }
        List<Scaled> priors =
                Types.items(yaml).stream().map(item -> scaled(item, parameter)).toList();
        if (priors.isEmpty() || priors.size() >= Limits.WAVES) {
            throw new InvalidValue("a list needs one value for each wave after the baseline");
        }
        return new Belief(priors, yaml instanceof List);
    }

    private static Scaled scaled(Object yaml, Parameter parameter) {
        Map<String, Object> parts = yaml instanceof Map ? Types.entries(yaml, "a prior") : Json.object("fixed", yaml);
        parts.keySet().forEach(key -> InvalidValue.requireKnown("part of a prior", key, KEYS));
        Object unit = parts.remove("unit");
        if (parts.size() != 1) {
            throw new InvalidValue("needs exactly one of fixed, uniform, normal and triangular");
        }
        Map.Entry<String, Object> part = parts.entrySet().iterator().next();
        List<Double> numbers =
                Types.items(part.getValue()).stream().map(Types.NUMBER::read).toList();
        Prior prior = prior(part.getKey(), numbers);
        if (!parameter.hasUnit() && unit != null) {
            throw new InvalidValue("takes no unit; remove it");
        }
        if (isShare(parameter)
                && (prior instanceof Prior.Normal || numbers.stream().anyMatch(number -> number < 0 || number > 1))) {
            throw new InvalidValue("must stay within [0, 1]"
                    + (prior instanceof Prior.Normal ? ", which a normal prior does not" : ""));
        }
        return new Scaled(prior, unit == null ? Unit.OUTCOME : UNIT.read(unit));
    }

    private static Prior prior(String family, List<Double> n) {
        switch (family) {
            case "uniform" -> {
                require(n.size() == 2 && n.get(0) <= n.get(1), "uniform takes [lower, upper], in that order");
                return new Prior.Uniform(n.get(0), n.get(1));
            }
            case "normal" -> {
                require(n.size() == 2 && n.get(1) > 0, "normal takes [mean, sd], with sd above 0");
                return new Prior.Normal(n.get(0), n.get(1));
            }
            case "triangular" -> {
                require(
                        n.size() == 3 && n.get(0) <= n.get(1) && n.get(1) <= n.get(2) && n.get(0) < n.get(2),
                        "triangular takes [lower, mode, upper], in that order");
                return new Prior.Triangular(n.get(0), n.get(1), n.get(2));
            }
            default -> {
                require(n.size() == 1, "fixed takes one number");
                return new Prior.Fixed(n.get(0));
            }
        }
    }

    private static void require(boolean holds, String reason) {
        if (!holds) {
            throw new InvalidValue(reason);
        }
    }

    private static Object write(Scaled scaled) {
        Map<String, Object> written;
        if (scaled.prior() instanceof Prior.Uniform p) {
            written = Json.object("uniform", List.of(p.lower(), p.upper()));
        } else if (scaled.prior() instanceof Prior.Normal p) {
            written = Json.object("normal", List.of(p.mean(), p.sd()));
        } else if (scaled.prior() instanceof Prior.Triangular p) {
            written = Json.object("triangular", List.of(p.lower(), p.mode(), p.upper()));
        } else if (scaled.unit() == Unit.OUTCOME) {
            return scaled.prior().mean();
        } else {
            written = Json.object("fixed", scaled.prior().mean());
        }
        if (scaled.unit() != Unit.OUTCOME) {
            written.put("unit", UNIT.write(scaled.unit()));
        }
        return written;
    }

    private static Map<String, Object> schema(Parameter parameter) {
        Map<String, Object> number =
                isShare(parameter) ? Json.object("type", "number", "minimum", 0, "maximum", 1) : Types.NUMBER.schema();
        Map<String, Object> parts =
                Json.object("fixed", number, "uniform", tuple(number, 2), "triangular", tuple(number, 3));
        if (!isShare(parameter)) {
            parts.put("normal", tuple(number, 2));
        }
        if (parameter.hasUnit()) {
            parts.put("unit", UNIT.schema());
        }
        Map<String, Object> prior = Types.closedObject(parts);
        prior.put(
                "oneOf",
                parts.keySet().stream()
                        .filter(key -> !key.equals("unit"))
                        .map(key -> Json.object("required", List.of(key)))
                        .toList());
        return Types.anyOf(number, prior);
    }

    private static Map<String, Object> tuple(Map<String, Object> item, int size) {
        return Json.object("type", "array", "items", item, "minItems", size, "maxItems", size);
    }

    private static boolean isShare(Parameter parameter) {
        return parameter == Parameter.EXPOSURE_AMONG_DEAD || parameter == Parameter.MONOTONICITY;
    }
}

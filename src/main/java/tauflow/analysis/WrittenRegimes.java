package tauflow.analysis;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tauflow.causal.RegimeFamily;
import tauflow.cohort.Numbers;
import tauflow.cohort.Text;
import tauflow.regime.Regime;

/**
 * The regimes of an analysis file.
 *
 * @param byName with each family's members in its place
 * @param written as they are stored, with each family once
 */
record WrittenRegimes(Map<String, Regime> byName, List<RegimeFamily> families, Map<String, Object> written) {
    static final WrittenRegimes NONE = new WrittenRegimes(Map.of(), List.of(), Map.of());
    static final String FOR = "for";

    private static final int MOST_REGIMES = 100;
    private static final int LONGEST_NAME = 64;
    private static final String EXAMPLE = "as in cap_{x}: {max: \"{x}\", for: {x: [0, 5, 10]}}";

    static WrittenRegimes read(Object yaml) {
        WrittenRegimes all = new WrittenRegimes(new LinkedHashMap<>(), new ArrayList<>(), new LinkedHashMap<>());
        Types.entries(yaml, "a name for each regime, as in {always: 1, never: 0}")
                .forEach((name, rule) -> {
                    if (name.isEmpty()
                            || name.length() > LONGEST_NAME
                            || !Text.safe(name).equals(name)) {
                        throw new InvalidValue("a regime's name needs from 1 to " + LONGEST_NAME
                                + " printable characters; rename " + Text.quote(name));
                    }
                    try {
                        boolean family = rule instanceof Map<?, ?> parts && parts.containsKey(FOR);
                        all.written.put(
                                name, family ? all.addFamily(name, rule) : RegimeTypes.write(all.add(name, rule)));
                    } catch (InvalidValue e) {
                        throw InvalidValue.setting("regimes." + name, rule, String.valueOf(e.getMessage()));
                    }
                    if (all.byName.size() > MOST_REGIMES) {
                        throw new InvalidValue(
                                "exceeds the limit of " + MOST_REGIMES + " regimes; compare the rest in another run");
                    }
                });
        if (all.byName.size() == 1) {
            throw new InvalidValue("an effect compares two regimes or more; add one, such as usual: natural");
        }
        return all;
    }

    Stream<Regime> parts() {
        return byName.values().stream().flatMap(Regime::parts);
    }

    private Regime add(String name, Object rule) {
        Regime regime = RegimeTypes.read(rule);
        if (byName.put(name, regime) != null) {
            throw new InvalidValue("gives a second regime the name " + Text.quote(name) + "; rename one of them");
        }
        return regime;
    }

    private Object addFamily(String name, Object yaml) {
        Map<String, Object> rule = Types.entries(yaml, "a rule");
        Map<String, Object> lists =
                Types.entries(requireNonNull(rule.remove(FOR)), "a list of numbers under a name, " + EXAMPLE);
        if (lists.size() != 1) {
            throw new InvalidValue("for takes one list of numbers, " + EXAMPLE);
        }
        String parameter = lists.keySet().iterator().next();
        String place = "{" + parameter + "}";
        List<Double> values = Types.items(requireNonNull(lists.get(parameter))).stream()
                .map(Types.NUMBER::read)
                .toList();
        if (values.size() < 2 || values.size() > MOST_REGIMES) {
            throw new InvalidValue("for needs from 2 to " + MOST_REGIMES + " numbers, " + EXAMPLE);
        }
        if (!name.contains(place) || filled(rule, place, "").equals(rule)) {
            throw new InvalidValue("a family needs " + place + " in its name, and \"" + place
                    + "\" in quotes in its rule, " + EXAMPLE);
        }
        List<String> members = new ArrayList<>();
        for (double value : values) {
            members.add(name.replace(place, Numbers.plain(value)));
            add(members.get(members.size() - 1), filled(rule, place, Numbers.plain(value)));
        }
        families.add(new RegimeFamily(name, parameter, members, values));
        return yaml;
    }

    private static Object filled(Object yaml, String place, String number) {
        if (yaml instanceof Map) {
            Map<String, Object> parts = Types.entries(yaml, "a rule");
            parts.replaceAll((key, part) -> filled(part, place, number));
            return parts;
        }
        if (yaml instanceof List<?> items) {
            return items.stream().map(item -> filled(item, place, number)).toList();
        }
        return yaml instanceof String text ? text.replace(place, number) : yaml;
    }
}

package tauflow.cli.generate;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Question;
import tauflow.cohort.Filter;
import tauflow.cohort.Numbers;
import tauflow.cohort.Protocol;
import tauflow.regime.Regime;

/** Writes a synthetic cohort's regimes as an analysis file has them. */
final class RegimeSettings {
    private RegimeSettings() {}

    static String yaml(Question question, Protocol protocol) {
        if (!question.listsRegimes()) {
            return "";
        }
        StringBuilder yaml = new StringBuilder("regimes:\n");
        question.regimes().forEach((name, regime) -> yaml.append("  " + name + ": " + yaml(regime) + "\n"));
        yaml.append("estimand:\n  reference: " + question.reference() + "\n");
        return yaml + (protocol.order() == Protocol.Order.NEXT_WAVE ? "  exposure_acts: next_wave\n" : "");
    }

    private static String yaml(Regime regime) {
        if (regime instanceof Regime.Fixed fixed) {
            return fixed.value();
        }
        if (regime instanceof Regime.Sequence sequence) {
            return sequence.steps().stream().map(RegimeSettings::yaml).toList().toString();
        }
        if (regime instanceof Regime.When when) {
            return map(
                    "when: "
                            + map(when.conditions().stream()
                                    .map(RegimeSettings::yaml)
                                    .toArray(String[]::new)),
                    "then: " + yaml(when.then()),
                    "else: " + yaml(when.otherwise()),
                    when.stay() ? "stay: true" : "");
        }
        if (regime instanceof Regime.Odds odds) {
            return map(number("odds", odds.factor()));
        }
        if (regime instanceof Regime.Shift shift) {
            return map(
                    shift.by() == 0 ? "" : number("shift", shift.by()),
                    number("min", shift.min()),
                    number("max", shift.max()));
        }
        return "natural";
    }

    private static String yaml(Filter condition) {
        return condition.column() + ": "
                + map(
                        condition.in().isEmpty() ? "" : "in: " + condition.in(),
                        condition.not().isEmpty() ? "" : "not: " + condition.not(),
                        number("min", condition.min()),
                        number("max", condition.max()));
    }

    private static String number(String key, @Nullable Double value) {
        return value == null || value.isInfinite() ? "" : key + ": " + Numbers.plain(value);
    }

    private static String map(String... entries) {
        return Stream.of(entries).filter(entry -> !entry.isEmpty()).collect(Collectors.joining(", ", "{", "}"));
    }
}

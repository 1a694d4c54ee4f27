package tauflow.question;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import tauflow.cohort.Filter;
import tauflow.cohort.Numbers;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.regime.Decision;
import tauflow.regime.Regime;

/** What a regime does, in words. */
final class RegimeWords {
    /** A long list of steps is cut to this many stretches. */
    private static final int MOST_STRETCHES = 8;

    private final Settable variable;
    private final int from;

    private RegimeWords(Settable variable, int from) {
        this.variable = variable;
        this.from = from;
    }

    static String of(Comparison comparison, Regime regime) {
        List<Settable> set = comparison.settable().stream()
                .filter(variable -> variable.setBy(regime))
                .toList();
        return (set.isEmpty() ? comparison.exposures() : set)
                .stream()
                        .map(variable -> new RegimeWords(variable, comparison.from()).of(variable.ruleIn(regime)))
                        .collect(Collectors.joining("; "));
    }

    private String of(Regime regime) {
        List<Integer> waves = variable.waves();
        List<String> stretches = new ArrayList<>();
        for (int start = 0; start < waves.size(); ) {
            String words = at(regime, waves.get(start));
            int end = start;
            while (end + 1 < waves.size() && at(regime, waves.get(end + 1)).equals(words)) {
                end++;
            }
            stretches.add((start == end
                            ? "at wave " + waves.get(start)
                            : "at waves " + waves.get(start) + " to " + waves.get(end))
                    + ", " + (start == 0 ? variable.vocabulary().name() : "it") + " " + words);
            start = end + 1;
        }
        return stretches.stream().limit(MOST_STRETCHES).collect(Collectors.joining("; "))
                + (stretches.size() > MOST_STRETCHES ? "; and so on, as listed" : "")
                + (compounds(regime)
                        ? "; what it would have been follows from the amounts already given, so the shift compounds from wave to wave"
                        : "");
    }

    private boolean compounds(Regime regime) {
        return variable.waves().size() > 1
                && regime.parts().anyMatch(part -> part instanceof Regime.Shift shift && shift.moves());
    }

    private String at(Regime regime, int wave) {
        if (regime instanceof Regime.Fixed fixed) {
            return "is "
                    + Text.brief(
                            variable.vocabulary().shown(variable.vocabulary().value(fixed.value())));
        }
        if (regime instanceof Regime.Sequence sequence) {
            return at(sequence.at(wave - from), wave);
        }
        if (regime instanceof Regime.When when) {
            return at(when.then(), wave) + (when.stay() ? " from the first time that " : " when ") + conditions(when)
                    + ", and otherwise " + at(when.otherwise(), wave);
        }
        if (regime instanceof Regime.Grace grace) {
            return at(grace.then(), wave) + " for good within " + Text.count(grace.within(), "wave", "waves")
                    + " of the first time that " + conditions(grace)
                    + (grace.uniform()
                            ? " (beginning at each of those waves with equal chance)"
                            : " (beginning sooner if it naturally would)")
                    + ", and before that time " + at(grace.otherwise(), wave);
        }
        if (regime instanceof Regime.Odds odds) {
            return "has " + Numbers.plain(odds.factor()) + " times its natural odds of being "
                    + Text.brief(variable.vocabulary().shown(1));
        }
        return regime instanceof Regime.Shift shift ? shifted(shift) : "takes its natural course";
    }

    private String conditions(Regime rule) {
        return Text.list(
                rule.conditions().stream()
                        .map(c -> new Filter(
                                        c.column().equals(Decision.NATURAL)
                                                ? "the natural value"
                                                : (Template.names(
                                                                        c.column(),
                                                                        variable.vocabulary()
                                                                                .column())
                                                                ? "the previous "
                                                                : "")
                                                        + Template.readable(c.column()),
                                        c.in(),
                                        c.not(),
                                        c.min(),
                                        c.max())
                                .describe())
                        .toList(),
                "and");
    }

    private static String shifted(Regime.Shift shift) {
        List<String> limits = new ArrayList<>();
        if (Double.isFinite(shift.min())) {
            limits.add("at least " + Numbers.plain(shift.min()));
        }
        if (Double.isFinite(shift.max())) {
            limits.add("at most " + Numbers.plain(shift.max()));
        }
        String scaled = shift.times() == 1 ? "it" : Numbers.plain(shift.times()) + " times what it";
        return "is "
                + (shift.by() != 0
                        ? Numbers.plain(Math.abs(shift.by())) + (shift.by() < 0 ? " lower" : " higher") + " than "
                        : shift.moves() ? "" : "as ")
                + scaled + " would have been" + (limits.isEmpty() ? "" : ", but " + String.join(" and ", limits));
    }
}

package tauflow.question;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import tauflow.cohort.Filter;
import tauflow.cohort.Numbers;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.regime.Regime;

/** What a regime does, in words. */
final class RegimeWords {
    /** A long list of steps is cut to this many stretches. */
    private static final int MOST_STRETCHES = 8;

    private final Comparison comparison;

    RegimeWords(Comparison comparison) {
        this.comparison = comparison;
    }

    String of(Regime regime) {
        List<Integer> waves = comparison.setWaves();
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
                    + ", " + (start == 0 ? comparison.vocabulary().name() : "it") + " " + words);
            start = end + 1;
        }
        return stretches.stream().limit(MOST_STRETCHES).collect(Collectors.joining("; "))
                + (stretches.size() > MOST_STRETCHES ? "; and so on, as listed" : "")
                + (compounds(regime)
                        ? "; what it would have been follows from the amounts already given, so the shift compounds from wave to wave"
                        : "");
    }

    private boolean compounds(Regime regime) {
        return comparison.setWaves().size() > 1
                && regime.parts().anyMatch(part -> part instanceof Regime.Shift shift && shift.by() != 0);
    }

    private String at(Regime regime, int wave) {
        if (regime instanceof Regime.Fixed fixed) {
            return "is "
                    + Text.brief(comparison
                            .vocabulary()
                            .shown(comparison.vocabulary().value(fixed.value())));
        }
        if (regime instanceof Regime.Sequence sequence) {
            return at(sequence.at(wave - comparison.from()), wave);
        }
        if (regime instanceof Regime.When when) {
            List<String> conditions = when.conditions().stream()
                    .map(c -> new Filter(Template.readable(c.column()), c.in(), c.not(), c.min(), c.max()).describe())
                    .toList();
            return at(when.then(), wave) + (when.stay() ? " from the first time that " : " when ")
                    + Text.list(conditions, "and") + ", and otherwise " + at(when.otherwise(), wave);
        }
        if (regime instanceof Regime.Odds odds) {
            return "has " + Numbers.plain(odds.factor()) + " times its natural odds of being "
                    + Text.brief(comparison.vocabulary().shown(1));
        }
        return regime instanceof Regime.Shift shift ? shifted(shift) : "takes its natural course";
    }

    private static String shifted(Regime.Shift shift) {
        List<String> limits = new ArrayList<>();
        if (Double.isFinite(shift.min())) {
            limits.add("at least " + Numbers.plain(shift.min()));
        }
        if (Double.isFinite(shift.max())) {
            limits.add("at most " + Numbers.plain(shift.max()));
        }
        return "is "
                + (shift.by() == 0
                        ? "as it"
                        : Numbers.plain(Math.abs(shift.by())) + (shift.by() < 0 ? " lower" : " higher") + " than it")
                + " would have been" + (limits.isEmpty() ? "" : ", but " + String.join(" and ", limits));
    }
}

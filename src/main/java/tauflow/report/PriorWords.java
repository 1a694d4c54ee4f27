package tauflow.report;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import tauflow.causal.Prior;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.cohort.Text;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;

/** The sensitivity parameters' values in words, each with its unit. */
record PriorWords(SummaryView result, Sensitivity sensitivity) {
    PriorWords(SummaryView result) {
        this(
                result,
                result.settings()
                        .sensitivity()
                        .of(requireNonNullElse(result.estimand().outcome(), "")));
    }

    boolean sets(Parameter parameter) {
        return sensitivity.sets(parameter);
    }

    /** Such as "ξ ~ Uniform(0, 0.5) residual SDs". */
    String of(Parameter parameter) {
        Sensitivity.Belief belief = sensitivity.belief(parameter);
        List<String> byValue = new ArrayList<>();
        belief.byExposure()
                .forEach((value, own) -> byValue.add(of(parameter, own) + " for those who left with "
                        + result.exposure() + " = " + Text.brief(value)));
        return byValue.isEmpty() ? of(parameter, belief) : String.join(", ", byValue) + ", and 0 for any others";
    }

    private String of(Parameter parameter, Sensitivity.Belief belief) {
        List<String> parts = new ArrayList<>();
        for (Sensitivity.Scaled scaled : belief.priors()) {
            parts.add(parameter.symbol()
                    + law(scaled.prior())
                    + unit(parameter, scaled.unit())
                    + (belief.byWave() ? " at wave " + (parts.size() + 1) : ""));
        }
        return Words.list(parts);
    }

    /** Whether any parameter has a distribution, and not only a fixed value. */
    boolean random() {
        return result.settings().sensitivity().beliefs().values().stream()
                .flatMap(Sensitivity.Belief::parts)
                .flatMap(belief -> belief.priors().stream())
                .anyMatch(scaled -> !(scaled.prior() instanceof Prior.Fixed));
    }

    private static String law(Prior prior) {
        if (prior instanceof Prior.Uniform p) {
            return " ~ Uniform(" + Sentences.exact(p.lower()) + ", " + Sentences.exact(p.upper()) + ")";
        }
        if (prior instanceof Prior.Normal p) {
            return " ~ Normal(mean " + Sentences.exact(p.mean()) + ", SD " + Sentences.exact(p.sd()) + ")";
        }
        if (prior instanceof Prior.Triangular p) {
            return " ~ Triangular(" + Sentences.exact(p.lower()) + " to " + Sentences.exact(p.upper()) + ", mode "
                    + Sentences.exact(p.mode()) + ")";
        }
        return " = " + Sentences.exact(prior.mean());
    }

    private String unit(Parameter parameter, Sensitivity.Unit unit) {
        if (parameter == Parameter.EXPOSURE_AMONG_DEAD || parameter == Parameter.MONOTONICITY) {
            return "";
        }
        if (parameter == Parameter.MORTALITY_CONFOUNDING) {
            return " on the probit scale";
        }
        // On a link's scale both standard deviations count as 1.
        if (result.binary()) {
            return " on the " + (result.plan().linear() ? "log-odds" : "probit") + " scale";
        }
        return switch (unit) {
            case OUTCOME -> " units of " + result.outcome();
            case RESIDUAL_SD -> " times the wave's residual SD";
            case OUTCOME_SD -> " times the wave's observed SD of " + result.outcome();
        };
    }
}

package tauflow.results.summarise;

import tauflow.cohort.Text;
import tauflow.results.Findings;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** What every answer says of τ. */
final class Phrases {
    private Phrases() {}

    static String estimate(Estimate tau, int people) {
        int decimals = Sentences.decimals(tau.sd());
        return Sentences.fixed(tau.mean(), decimals) + " (95% credible interval " + Sentences.interval(tau, decimals)
                + "; " + Text.people(people) + ")";
    }

    static String sign(Findings.Tau tau) {
        double negative = tau.probabilityNegative();
        double probability = Math.max(negative, 1 - negative);
        return tau.estimate().sd() == 0
                ? ""
                : " The posterior probability that the effect is " + (negative >= 0.5 ? "negative" : "positive")
                        + " is " + (probability > 0.99 ? "over 99%" : Sentences.percent(probability)) + ".";
    }
}

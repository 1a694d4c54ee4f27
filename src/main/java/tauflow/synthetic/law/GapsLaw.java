package tauflow.synthetic.law;

import java.util.List;
import tauflow.api.Internal;
import tauflow.causal.Question;
import tauflow.cohort.Protocol;

/** Widowhood costs 2 points of memory in its first wave. People miss waves and come back, and the widowed with poor memory often leave strain blank. */
@Internal
public final class GapsLaw extends CohortLaw {
    public static final double EFFECT = -2;

    @Override
    public Study study() {
        return new Study(List.of("age", "male"), "strain", "widowed", "memory", 4, Protocol.PAPER.followingAbsent());
    }

    @Override
    public Question question() {
        return Question.PAPER;
    }

    @Override
    public double survival(PersonState h) {
        return 1.9 - 0.04 * h.older + 0.02 * (h.outcome - 36);
    }

    @Override
    public double response(PersonState h) {
        return 1.7 - 0.01 * h.older;
    }

    @Override
    public double confounder(PersonState h, double noise) {
        return h.wave == 0 ? noise : 0.4 * h.confounder + noise;
    }

    @Override
    public double exposure(PersonState h, double noise) {
        return h.wave == 0
                ? Double.NEGATIVE_INFINITY
                : h.exposure == 1 ? Double.POSITIVE_INFINITY : -1.3 + 0.02 * h.older + 0.6 * h.confounder;
    }

    @Override
    public double outcome(PersonState h, double noise) {
        return h.wave == 0
                ? 36 - 0.3 * h.older - 2 * h.confounder + 6 * noise
                : 12
                        + 0.65 * h.outcome
                        - 0.1 * h.older
                        - 2.5 * h.confounder
                        + EFFECT * (h.exposure - h.exposureBefore)
                        + 4 * noise;
    }

    @Override
    public double away(PersonState h) {
        return -1.2 + 0.01 * h.older;
    }

    @Override
    public double skipsConfounder(PersonState h) {
        return -1 + h.exposure * (0.5 - 0.12 * (h.outcome - 28));
    }
}

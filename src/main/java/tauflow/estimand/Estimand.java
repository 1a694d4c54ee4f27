package tauflow.estimand;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.estimand.correction.Shifts;
import tauflow.estimand.correction.WeightedPeople;
import tauflow.law.fit.Scope;
import tauflow.simulator.Attrition;
import tauflow.simulator.Vocabulary;

/** A question, worked out against a cohort: which regimes run, how their sums become effects, and the words for it. */
@Internal
public interface Estimand {
    /** An answer that rests on fewer people than this draws a warning. */
    int FEW_PEOPLE = 10;

    /** The last wave that is simulated. */
    int lastWave();

    /** The first wave that its regimes set. */
    int from();

    Vocabulary vocabulary();

    /** How the natural course is to treat death and dropout, to be like this question's own. */
    Attrition attrition();

    /** Whether the question is one whose models are pooled over waves where that helps, unless the analysis says not. */
    boolean poolsByDefault();

    /** The two arms whose outcomes an effect forest would compare at a wave, if both have people. */
    Optional<Scope.Arms> arms(int wave);

    /** Why the effect forest cannot serve this question, if it cannot. */
    Optional<String> effectForestObstacle();

    /** Why the doubly robust correction is not derived for this question, if it is not. */
    Optional<String> correctionObstacle();

    /** Whether the exposure's effect passes through the outcome model alone, and through no model of survival or a confounder. */
    boolean actsOnlyOnTheOutcome();

    /** What that correction adds to each regime's mean, in one posterior draw. */
    Shifts correction(Simulation simulation, WeightedPeople people);

    /** The real people who stand behind the first side of τ, or its second. */
    IntPredicate inArm(boolean first);

    /** The waves at which τ's measure exists. */
    List<Outline.Contrast> contrasts();

    Outline.@Nullable Regimes regimes();

    /** The sensitivity parameters that have a meaning here. */
    Set<Parameter> parameters();

    /** Whether the two sides of τ can differ in who survives, under the analysis's own beliefs. */
    boolean survivalDiffers();

    List<String> warnings();

    /**
     * The G-computation for one posterior draw, under any number of scenarios on the same random numbers. Only the
     * first is sure to have more than τ.
     *
     * @param purpose names the pseudo-people's random numbers
     */
    List<Effects> simulate(Simulation simulation, List<Sensitivity> scenarios, int pseudoPeople, int purpose);

    /** Adds the question's own checks: of how far the data support it, and of how much its form of strata matters. */
    void check(Simulation simulation, int pseudoPeople, Map<String, double[]> checks, List<Series> series);

    /** Why τ might not be a number, and what to do about it. */
    default String whyUndefined() {
        return "τ is not a number: no pseudo-person survives, or a variable is too large to compute with";
    }
}

package tauflow.causal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.model.ModelDraw;

/** The whole estimator on one thread, with no pipeline and no model checks: for simulation studies and tests. */
public final class Estimator {
    private Estimator() {}

    /** Every draw, in order of chain and draw. They equal the pipeline's, bit for bit. */
    public static List<DrawResult> run(Cohort cohort, Specification specification) {
        return run(new Plan(Canonical.sorted(cohort), specification), false);
    }

    /**
     * The same, for one of several analyses of a cohort.
     *
     * @param fits each chain fitted so far, by {@link Regression#identity}; new ones are added
     */
    public static List<DrawResult> run(Cohort cohort, Specification specification, Map<String, List<ModelDraw>> fits) {
        return run(new Plan(Canonical.sorted(cohort), specification), false, fits);
    }

    /**
     * Every draw of a plan.
     *
     * @param withChecks whether the draws that the pipeline checks are checked here too
     */
    public static List<DrawResult> run(Plan plan, boolean withChecks) {
        return run(plan, withChecks, new HashMap<>());
    }

    private static List<DrawResult> run(Plan plan, boolean withChecks, Map<String, List<ModelDraw>> fits) {
        Sampling sampling = plan.specification().sampling();
        List<DrawResult> results = new ArrayList<>();
        for (int chain = 0; chain < sampling.chains(); chain++) {
            List<List<ModelDraw>> byModel = new ArrayList<>();
            for (Regression regression : plan.regressions()) {
                int own = chain;
                byModel.add(fits.computeIfAbsent(
                        regression.identity(chain),
                        identity -> Stream.generate(regression.start(own)::next)
                                .limit(sampling.drawsIn(own))
                                .toList()));
            }
            for (int draw = 0; draw < sampling.drawsIn(chain); draw++) {
                int index = draw;
                List<ModelDraw> models =
                        byModel.stream().map(draws -> draws.get(index)).toList();
                results.add(plan.simulate(chain, draw, models, withChecks && Checks.due(sampling, chain, draw)));
            }
        }
        return results;
    }
}

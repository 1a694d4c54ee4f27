package tauflow.causal;

import java.util.ArrayList;
import java.util.List;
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

    /** @param withChecks whether the draws that the pipeline checks are checked here too */
    public static List<DrawResult> run(Plan plan, boolean withChecks) {
        Sampling sampling = plan.specification().sampling();
        List<DrawResult> results = new ArrayList<>();
        for (int chain = 0; chain < sampling.chains(); chain++) {
            List<List<ModelDraw>> byModel = new ArrayList<>();
            for (Regression regression : plan.regressions()) {
                byModel.add(Stream.generate(regression.start(chain)::next)
                        .limit(sampling.drawsIn(chain))
                        .toList());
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

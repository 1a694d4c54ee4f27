package tauflow.planning;

import java.util.ArrayList;
import java.util.List;
import tauflow.cohort.Cohort;
import tauflow.estimand.Estimand;
import tauflow.question.ComparedPeople;
import tauflow.question.Comparison;

/** Says where whole clusters share an exposure, and there are too few of them or the interval may be too narrow. */
final class ClusterScreening {
    private ClusterScreening() {}

    static List<String> warnings(Cohort cohort, Estimand estimand, boolean pooled) {
        Comparison comparison = estimand.comparison();
        List<String> warnings = new ArrayList<>();
        if (comparison.exposures().stream().noneMatch(exposure -> cohort.constantInClusters(exposure::at))) {
            return warnings;
        }
        int first = cohort.clustersWith(estimand.people().inArm(true));
        int second = cohort.clustersWith(estimand.people().inArm(false));
        if (Math.min(first, second) < ComparedPeople.FEW) {
            warnings.add(
                    "few clusters: whole clusters share an exposure, so the comparison rests on " + first + " against "
                            + second
                            + " of them, however many people they hold, and the prior on how clusters vary shapes its interval; report those counts beside it");
        }
        if (comparison.waves().size() > 1 && (!pooled || comparison.waves().contains(0))) {
            warnings.add("whole clusters share an exposure, and " + (pooled ? "wave 0" : "each wave")
                    + " has models of its own, which do not know that a cluster stays high or low from wave to wave; intervals after the first contrast may be too narrow"
                    + (pooled ? "" : ". Pooled models do know it: see model.pool_waves"));
        }
        return warnings;
    }
}

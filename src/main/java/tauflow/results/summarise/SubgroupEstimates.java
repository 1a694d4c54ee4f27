package tauflow.results.summarise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.causal.Outline;
import tauflow.results.Draws;
import tauflow.results.Findings;
import tauflow.summary.Estimate;

/** τ within each subgroup, and the difference between each pair of one column's groups. */
final class SubgroupEstimates {
    private SubgroupEstimates() {}

    static List<Findings.Subgrouping> of(Outline outline, Draws draws) {
        List<Findings.Subgrouping> columns = new ArrayList<>();
        List<Outline.Subgroup> groups = outline.subgroups();
        for (String column :
                groups.stream().map(Outline.Subgroup::column).distinct().toList()) {
            List<Findings.Level> levels = new ArrayList<>();
            List<Findings.LevelDifference> differences = new ArrayList<>();
            int[] members = IntStream.range(0, groups.size())
                    .filter(k -> groups.get(k).column().equals(column))
                    .toArray();
            for (int k : members) {
                String level = groups.get(k).level();
                for (int reference : Arrays.copyOf(members, levels.size())) {
                    Estimate difference = draws.estimate(draw -> draw.subgroups()[k] - draw.subgroups()[reference]);
                    differences.add(new Findings.LevelDifference(
                            level, groups.get(reference).level(), difference));
                }
                levels.add(
                        new Findings.Level(level, groups.get(k).people(), draws.estimate(draw -> draw.subgroups()[k])));
            }
            columns.add(new Findings.Subgrouping(column, levels, differences));
        }
        return columns;
    }
}

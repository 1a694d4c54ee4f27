package tauflow.cohort.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import tauflow.api.Internal;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Limits;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/**
 * The waves of a wide table.
 *
 * @param all every wave that some template finds a column for
 * @param used those of the analysis, each with all its columns
 */
@Internal
public record WideWaves(List<Integer> all, List<Integer> used) {
    public static WideWaves of(Table table, CohortRules rules) {
        Set<Integer> all = new TreeSet<>();
        List<String> templates = rules.columns().timeVarying();
        for (String template : templates) {
            List<Integer> found = new ArrayList<>();
            table.fields()
                    .forEach(field -> Template.wave(template, field.name()).ifPresent(found::add));
            if (found.isEmpty()) {
                throw new DataException(table.absence(template) + " " + Table.NAME_REMEDY);
            }
            all.addAll(found);
        }
        List<Integer> used = rules.waves().use().isEmpty()
                ? List.copyOf(all)
                : rules.waves().use().stream().map(Integer::valueOf).toList();
        if (used.size() > Limits.WAVES) {
            throw new DataException("The templates find " + used.size() + " waves, above the limit of " + Limits.WAVES
                    + ". Choose some with waves.use.");
        }
        DataProblems problems = new DataProblems();
        for (int wave : used) {
            for (String template : templates) {
                String name = Template.fill(template, String.valueOf(wave));
                if (table.field(name).isEmpty()) {
                    problems.add(
                            "wave " + wave + " has no column " + Text.quote(name),
                            "Every wave needs all its columns. To use only some waves, list them as waves.use.");
                }
            }
        }
        problems.refuseIfAny();
        return new WideWaves(List.copyOf(all), used);
    }

    public List<String> warnings() {
        return WaveOrder.warnings(used.stream().mapToDouble(wave -> wave).toArray(), all.size() - used.size(), false);
    }
}

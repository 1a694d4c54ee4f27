package tauflow.cohort.layout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Limits;
import tauflow.cohort.Policies;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/**
 * The waves of a wide table.
 *
 * @param all every wave that the analysis finds a column for
 * @param used those of the analysis
 * @param columns for each name that has a value by wave, its column at each of {@code all}; empty for none
 */
@Internal
public record WideWaves(List<Integer> all, List<Integer> used, Map<String, List<String>> columns) {

    public static WideWaves of(Table table, CohortRules rules) {
        Roles roles = rules.columns();
        Set<Integer> found = found(table, roles);
        List<Integer> used = used(rules, found);
        // Lists by wave have an entry for the waves in use alone.
        List<Integer> all = found.isEmpty() || !roles.byWave().isEmpty() ? used : List.copyOf(found);
        requireColumns(table, rules, used);
        Map<String, List<String>> columns = new HashMap<>(roles.byWave());
        Stream.concat(
                        rules.columnsInUse().stream().filter(Template::is),
                        roles.timeVarying().stream().filter(roles::atEndOnly))
                .forEach(name -> columns.put(
                        name,
                        all.stream()
                                .map(wave -> Template.is(name) || wave.equals(used.get(used.size() - 1))
                                        ? Template.fill(name, wave.toString())
                                        : "")
                                .toList()));
        return new WideWaves(all, used, columns);
    }

    /** The column that holds a name's value at the baseline; empty if none does. */
    public String baselineColumn(String name) {
        List<String> byWave = columns.get(name);
        return byWave == null ? name : byWave.get(all.indexOf(used.get(0)));
    }

    List<String> warnings() {
        return WaveOrder.warnings(used.stream().mapToDouble(wave -> wave).toArray(), all.size() - used.size(), false);
    }

    private static Set<Integer> found(Table table, Roles roles) {
        Set<Integer> all = new TreeSet<>();
        for (String template : roles.timeVarying()) {
            List<Integer> found = new ArrayList<>();
            table.fields()
                    .forEach(field -> Template.wave(template, field.name()).ifPresent(found::add));
            if (found.isEmpty() && Template.is(template)) {
                throw new DataException(table.absence(template) + " " + Table.NAME_REMEDY);
            }
            all.addAll(found);
        }
        return all;
    }

    /** With no template to number them, the waves are those of a list by wave, or of waves.at, or a start and an end. */
    private static List<Integer> used(CohortRules rules, Set<Integer> found) {
        OptionalInt listed =
                rules.columns().byWave().values().stream().mapToInt(List::size).findAny();
        int rows = Math.max(2, rules.waves().at().size()) - (rules.design().intervalRows() ? 1 : 0);
        List<Integer> used = !rules.waves().use().isEmpty()
                ? rules.waves().use().stream().map(Integer::valueOf).toList()
                : found.isEmpty()
                        ? IntStream.range(0, listed.orElse(rows)).boxed().toList()
                        : List.copyOf(found);
        if (used.size() > Limits.WAVES) {
            throw new DataException("The templates find " + used.size() + " waves, above the limit of " + Limits.WAVES
                    + ". Choose some with waves.use.");
        }
        if (listed.orElse(used.size()) != used.size()) {
            throw new DataException("The analysis has " + used.size() + " waves, but a list of columns by wave has "
                    + listed.getAsInt() + ". Give it an entry for each, with null where it was not measured, or choose"
                    + " waves with waves.use.");
        }
        String vital = rules.columns().vital();
        if (vital != null
                && rules.columns().atEndOnly(vital)
                && used.size() > (rules.design().intervalRows() ? 1 : 2)) {
            throw new UsageException(
                    "Column " + Text.quote(vital) + " gives vital status at one wave only, so it does not"
                            + " say when people died. In a wide file it needs a template, such as r{wave}alive, or a list by"
                            + " wave; or give the time of death as columns.death_time.");
        }
        return used;
    }

    /** Beyond the effect of onset, a wave may lack a confounder or the outcome, which was then not measured. */
    private static void requireColumns(Table table, CohortRules rules, List<Integer> used) {
        Roles roles = rules.columns();
        boolean general = rules.design().regimes() || !roles.spansWaves(roles.exposure());
        boolean notYetAsked = rules.policies().exposureBlankAtBaseline() == Policies.BlankExposure.UNEXPOSED;
        DataProblems problems = new DataProblems();
        for (int wave : used) {
            List<String> templates =
                    roles.timeVarying().stream().filter(Template::is).toList();
            List<String> absent = templates.stream()
                    .filter(template -> table.field(Template.fill(template, String.valueOf(wave)))
                            .isEmpty())
                    .toList();
            for (String template : absent) {
                boolean spared = roles.exposures().contains(template)
                        ? notYetAsked && wave == used.get(0)
                        : general && !template.equals(roles.vital());
                if (!spared
                        || (absent.size() == templates.size() && roles.byWave().isEmpty())) {
                    problems.add(
                            "wave " + wave + " has no column "
                                    + Text.quote(Template.fill(template, String.valueOf(wave))),
                            template.equals(roles.exposure()) && wave == used.get(0)
                                    ? "If nobody could be exposed yet, set policies.exposure_blank_at_baseline: unexposed."
                                            + " Otherwise start at a later wave, with waves.use."
                                    : "Every wave needs all its columns. To use only some waves, list them as waves.use. If"
                                            + " one was not measured at a wave, list its columns by wave, with null there.");
                }
            }
        }
        problems.refuseIfAny();
    }
}

package tauflow.cli.output;

import static tauflow.results.Sentences.count;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cli.terminal.TextTable;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
import tauflow.report.tables.CohortTables;
import tauflow.report.tables.Tabulation;

/** A cohort's flow for the terminal. */
@Internal
public final class FlowText {
    private FlowText() {}

    /** People read and excluded, then the counts by wave. */
    public static String render(Flow flow) {
        TextTable people = new TextTable(1);
        people.add("People read", count(flow.read()));
        flow.exclusions()
                .forEach(exclusion -> people.add("  excluded, " + exclusion.reason(), count(exclusion.people())));
        people.add("People analysed", count(flow.people()));

        String asOf = flow.asOf() == null ? "" : "Data as of " + Text.safe(flow.asOf()) + "\n";
        return asOf + text(people) + "\n" + text(TextTable.of(new CohortTables(flow).waves()));
    }

    /** How each column was understood, and what each policy did. */
    public static String details(Flow flow) {
        TextTable variables = new TextTable(3);
        variables.add("Column", "Role", "Taken as");
        for (Flow.VariableType variable : flow.variables()) {
            variables.add(
                    variable.name(),
                    variable.role(),
                    variable.levels() == 0 ? "number" : Text.count(variable.levels(), "level", "levels"));
        }
        TextTable policies = new TextTable(2);
        policies.add("Policy", "Choice", "People");
        flow.policies().forEach(policy -> policies.add(policy.policy(), policy.choice(), count(policy.people())));
        return text(variables) + "\n"
                + Stream.concat(new CohortTables(flow).arms().stream(), new CohortTables(flow).values().stream())
                        .map(FlowText::captioned)
                        .collect(Collectors.joining())
                + text(policies);
    }

    /** With a blank line after it; nothing if it has no rows. */
    public static String captioned(Tabulation table) {
        return table.rows().isEmpty() ? "" : Text.safe(table.caption()) + "\n" + text(TextTable.of(table)) + "\n";
    }

    private static String text(TextTable table) {
        return table.lines().stream().map(line -> line.stripTrailing() + "\n").collect(Collectors.joining());
    }
}

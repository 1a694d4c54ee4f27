package tauflow.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cli.terminal.TextTable;
import tauflow.cohort.Text;

/** A cohort's flow for the terminal. */
@Internal
public final class FlowText {
    private static final List<String> COUNTS =
            List.of("alive", "seen", "dropped_out", "dead", "unknown", "newly_exposed");

    private FlowText() {}

    /** People read and excluded, then the counts by wave, from the {@code cohort} object of a summary. */
    public static String render(JsonNode cohort) {
        List<List<String>> people = new ArrayList<>();
        people.add(List.of("People read", count(cohort.path("read"))));
        cohort.path("exclusions")
                .forEach(exclusion -> people.add(
                        List.of("  excluded, " + exclusion.path("reason").asText(), count(exclusion.path("people")))));
        people.add(List.of("People analysed", count(cohort.path("people"))));

        List<List<String>> waves = new ArrayList<>();
        waves.add(List.of("Wave", "Alive", "Seen", "Dropped out", "Dead", "Unknown", "Newly exposed"));
        for (JsonNode wave : cohort.path("waves")) {
            String number = wave.path("wave").asText();
            String label = wave.path("label").asText(number);
            waves.add(Stream.concat(
                            Stream.of(label.equals(number) ? number : number + " (" + label + ")"),
                            COUNTS.stream().map(key -> count(wave.path(key))))
                    .toList());
        }
        return align(people, 1) + "\n" + align(waves, 1);
    }

    /** How each column was understood, and how many people each policy applied to. */
    public static String details(JsonNode cohort) {
        List<List<String>> variables = new ArrayList<>(List.of(List.of("Column", "Role", "Taken as")));
        for (JsonNode variable : cohort.path("variables")) {
            int levels = variable.path("levels").asInt();
            variables.add(List.of(
                    variable.path("name").asText(),
                    variable.path("role").asText(),
                    levels == 0 ? "number" : Text.count(levels, "level", "levels")));
        }
        List<List<String>> policies = new ArrayList<>(List.of(List.of("Policy", "Choice", "People")));
        cohort.path("policies")
                .properties()
                .forEach(policy -> policies.add(List.of(
                        policy.getKey(),
                        policy.getValue().path("choice").asText(),
                        count(policy.getValue().path("people")))));
        return align(variables, 3) + "\n" + align(policies, 2);
    }

    private static String count(JsonNode count) {
        return String.format(Locale.ROOT, "%,d", count.asLong());
    }

    private static String align(List<List<String>> rows, int wordColumns) {
        TextTable table = new TextTable(wordColumns);
        rows.forEach(row -> table.add(row.stream().map(Text::safe).toArray(String[]::new)));
        return table.lines().stream().map(line -> line.stripTrailing() + "\n").collect(Collectors.joining());
    }
}

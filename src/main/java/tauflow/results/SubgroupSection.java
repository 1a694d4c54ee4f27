package tauflow.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.causal.Outline;

/** τ within each subgroup, and the difference between each pair of one column's groups. */
final class SubgroupSection {
    private SubgroupSection() {}

    static ArrayNode of(Outline outline, Draws draws) {
        ArrayNode json = JsonNodeFactory.instance.arrayNode();
        List<Outline.Subgroup> groups = outline.subgroups();
        for (String column :
                groups.stream().map(Outline.Subgroup::column).distinct().toList()) {
            ObjectNode section = json.addObject().put("column", column);
            ArrayNode levels = section.putArray("levels");
            ArrayNode differences = section.putArray("differences");
            int[] members = IntStream.range(0, groups.size())
                    .filter(k -> groups.get(k).column().equals(column))
                    .toArray();
            for (int k : members) {
                levels.addObject()
                        .put("level", groups.get(k).level())
                        .put("people", groups.get(k).people())
                        .set("tau", Json.of(draws.estimate(draw -> draw.subgroups()[k])));
                Arrays.stream(members)
                        .filter(reference -> reference < k)
                        .forEach(reference -> differences
                                .addObject()
                                .put("level", groups.get(k).level())
                                .put("reference", groups.get(reference).level())
                                .set(
                                        "difference",
                                        Json.of(draws.estimate(
                                                draw -> draw.subgroups()[k] - draw.subgroups()[reference]))));
            }
        }
        return json;
    }
}

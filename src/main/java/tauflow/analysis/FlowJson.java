package tauflow.analysis;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import tauflow.cohort.Flow;

/** A cohort's flow as it appears under {@code cohort} in results. */
public final class FlowJson {
    private FlowJson() {}

    public static ObjectNode of(Flow flow) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("people", flow.people())
                .put("read", flow.read())
                .put("rows", flow.rows());
        ArrayNode exclusions = json.putArray("exclusions");
        flow.exclusions()
                .forEach(exclusion -> exclusions
                        .addObject()
                        .put("code", exclusion.code())
                        .put("reason", exclusion.reason())
                        .put("people", exclusion.people()));
        ObjectNode policies = json.putObject("policies");
        flow.policies()
                .forEach(policy -> policies.putObject(policy.policy())
                        .put("choice", policy.choice())
                        .put("people", policy.people()));
        ArrayNode variables = json.putArray("variables");
        flow.variables()
                .forEach(variable -> variables
                        .addObject()
                        .put("name", variable.name())
                        .put("role", variable.role())
                        .put("levels", variable.levels()));
        ArrayNode waves = json.putArray("waves");
        flow.waves()
                .forEach(wave -> waves.addObject()
                        .put("wave", wave.wave())
                        .put("label", wave.label())
                        .put("alive", wave.alive())
                        .put("seen", wave.seen())
                        .put("dropped_out", wave.droppedOut())
                        .put("dead", wave.dead())
                        .put("unknown", wave.unknown())
                        .put("newly_exposed", wave.newlyExposed()));
        return json;
    }
}

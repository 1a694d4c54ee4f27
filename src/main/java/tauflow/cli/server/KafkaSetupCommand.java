package tauflow.cli.server;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.api.Internal;
import tauflow.cli.pipeline.TopicFlags;
import tauflow.error.UsageException;
import tauflow.messaging.Topic;
import tauflow.messaging.TopicOverrides;
import tauflow.service.Role;

/** Prints what a cluster's administrator has to apply. It connects to nothing. */
@Internal
@Command(
        name = "kafka-setup",
        description = "Prints a script that makes the topics, and gives each role its rights, with Kafka's own tools.")
public final class KafkaSetupCommand implements Runnable {
    private static final String ROLE = "{role}";
    private static final short USUAL_REPLICATION = 3;

    @Mixin
    private final TopicFlags layout = new TopicFlags();

    @Option(
            names = "--principal",
            paramLabel = "TEXT",
            description = "Who each role logs in as, with {role} for its name (default: ${DEFAULT-VALUE}).")
    private String principal = "User:tauflow-" + ROLE;

    @Option(
            names = "--feed-prefix",
            paramLabel = "TEXT",
            description = "Lets ingest read the topics with this prefix, for datasets. May be repeated.")
    private List<String> feedPrefixes = new ArrayList<>();

    @Override
    public void run() {
        layout.check();
        if (!principal.matches("\\w+:[^\\p{Cntrl}]+")) {
            throw new UsageException("--principal must look like User:tauflow-" + ROLE);
        }
        List<String> lines = new ArrayList<>(List.of(
                "#!/bin/sh",
                "# With Kafka's bin folder in PATH, run:",
                "#   sh THIS-FILE --bootstrap-server HOST:PORT --command-config admin.properties",
                "set -e",
                "",
                "# Topics"));
        Topic.ALL.forEach(topic -> lines.add(create(topic)));
        for (Role role : Role.values()) {
            lines.addAll(List.of("", "# " + role.label()));
            lines.add(allow(role.label(), topics(role.topics()), "Describe", "DescribeConfigs"));
            lines.add(allow(role.label(), topics(role.reads()), "Read"));
            if (Role.PIPELINE.contains(role)) {
                lines.add(allow(role.label(), topics(role.writes()), "Write"));
                lines.add(allow(role.label(), " --group " + layout.prefix() + role.label(), "Read"));
            }
        }
        lines.addAll(List.of(
                "",
                "# Ingest counts the fit workers, to divide a chain's models between them",
                allow(Role.INGEST.label(), " --group " + layout.prefix() + Role.FIT.label(), "Describe")));
        for (String prefix : feedPrefixes) {
            if (!prefix.matches("[A-Za-z0-9][A-Za-z0-9._-]*")) {
                throw new UsageException("--feed-prefix may hold only letters, digits, dots, dashes and underscores");
            }
            lines.addAll(List.of(
                    "",
                    "# The topics of datasets",
                    allow(
                            Role.INGEST.label(),
                            " --resource-pattern-type prefixed --topic " + prefix,
                            "Describe",
                            "Read")));
        }
        lines.addAll(List.of("", "# An outside subscriber, if there is one"));
        lines.add(allow(
                "subscriber",
                topics(Topic.FOR_SUBSCRIBERS)
                        + topics(List.of(Topic.RECENT_EFFECTS, Topic.RECENT_SERIES, Topic.ANSWERS, Topic.ESTIMATES)),
                "Describe",
                "Read"));
        // A shell script, whose lines end alike on every system.
        System.out.print(String.join("\n", lines) + "\n");
    }

    private String create(Topic<?> topic) {
        short replicas = layout.replication().orElse(USUAL_REPLICATION);
        return "kafka-topics.sh \"$@\" --create --if-not-exists" + topics(List.of(topic))
                + " --partitions " + (topic.singlePartition() ? 1 : layout.partitions(TopicFlags.SHARED_PARTITIONS))
                + " --replication-factor " + replicas
                + new TopicOverrides(layout.overrides())
                        .wanted(topic, replicas).entrySet().stream()
                                .map(setting -> " --config " + setting)
                                .collect(Collectors.joining());
    }

    private String allow(String role, String resources, String... operations) {
        return "kafka-acls.sh \"$@\" --add --allow-principal '"
                + principal.replace(ROLE, role).replace("'", "'\\''") + "'"
                + Stream.of(operations).map(name -> " --operation " + name).collect(Collectors.joining())
                + resources;
    }

    private String topics(Collection<Topic<?>> topics) {
        return topics.stream()
                .map(topic -> " --topic " + layout.prefix() + topic.name())
                .collect(Collectors.joining());
    }
}

package tauflow.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicSettingsTest {
    private static final Optional<Short> THREE = Optional.of((short) 3);

    @Test
    void theSettingsThatArePrintedHaveNoFault() {
        assertThat(Topic.ALL)
                .allMatch(topic -> TopicSettings.faults(topic, TopicSettings.wanted(topic, THREE), 3)
                        .isEmpty());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sources   | cleanup.policy=delete                           | true  | removes nothing
            analyses  | cleanup.policy=compact,delete retention.ms=5    | true  | analyses expire
            results   | cleanup.policy=compact,delete retention.bytes=5 | true  | analyses expire
            draws     | cleanup.policy=compact                          | true  | outlive
            draws     | retention.ms=-1                                 | true  | outlive
            cohorts   | max.message.bytes=500000                        | true  | large records
            draws     | retention.ms=604800000                          | false | stay on disk
            sources   | segment.ms=604800000                            | false | stay on disk
            sources   | max.compaction.lag.ms=9223372036854775807       | false | stay on disk
            summaries | delete.retention.ms=86400000                    | false | miss a deletion
            analyses  | min.insync.replicas=1                           | false | acknowledged
            analyses  | unclean.leader.election.enable=true             | false | acknowledged
            """)
    void eachWrongSettingIsFoundAndItsRemedyMendsIt(String name, String changes, boolean harmful, String effect) {
        Topic<?> topic = Topic.ALL.stream()
                .filter(known -> known.name().equals(name))
                .findFirst()
                .orElseThrow();
        Map<String, String> actual = new HashMap<>(TopicSettings.wanted(topic, THREE));
        set(actual, changes);

        assertThat(TopicSettings.faults(topic, actual, 3)).singleElement().satisfies(fault -> {
            assertThat(fault.harmful()).isEqualTo(harmful);
            assertThat(fault.effect()).contains(effect);
            set(actual, fault.wanted());
        });
        assertThat(TopicSettings.faults(topic, actual, 3)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', nullValues = "none", textBlock = """
            unrelated=1                                       | PT1H20M
            segment.ms=14400000 max.compaction.lag.ms=21600000 | PT10H10M
            draws.retention.ms=86400000                       | PT24H20M
            sources.max.compaction.lag.ms=9223372036854775807 | none
            forests.max.compaction.lag.ms=                    | none
            """)
    void theTimeToErasureFollowsTheSettingsInForce(String changes, Duration expected) {
        Map<String, String> client = new HashMap<>();
        set(client, changes.replaceAll("(^| )", "$1" + TopicOverrides.PREFIX));

        assertThat(ErasureTime.of(topic -> new TopicOverrides(client).wanted(topic, (short) 3)))
                .isEqualTo(Optional.ofNullable(expected));
    }

    @Test
    void theManualNamesEveryClientPropertyThatIsOverridden() throws IOException {
        assertThat(Files.readString(Path.of("docs/operations.md")))
                .contains(ClientProperties.OVERRIDDEN.stream()
                        .map(name -> "`" + name + "`")
                        .toList());
    }

    private static void set(Map<String, String> settings, String changes) {
        for (String change : changes.split(" ", -1)) {
            settings.put(change.substring(0, change.indexOf('=')), change.substring(change.indexOf('=') + 1));
        }
    }
}

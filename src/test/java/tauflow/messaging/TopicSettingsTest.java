package tauflow.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

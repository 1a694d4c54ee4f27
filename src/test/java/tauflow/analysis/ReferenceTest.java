package tauflow.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Writes the settings reference and the JSON Schema from {@link Settings}, and fails when either is stale. */
class ReferenceTest {
    private static final String MARKER =
            "<!-- Generated from Settings.java by: mvn test -Dtest=ReferenceTest -Dtauflow.regenerate -->\n";

    @Test
    void theManualListsEverySetting() throws IOException {
        Path page = Path.of("docs/analysis-file.md");
        String text = Files.readString(page);
        assertThat(text).contains(MARKER);
        assertCurrent(page, text.substring(0, text.indexOf(MARKER)) + MARKER + tables());
    }

    @Test
    void theSchemaDescribesEverySetting() throws IOException {
        Map<String, Object> schema =
                Json.object("$schema", "http://json-schema.org/draft-07/schema#", "title", "tauflow analysis file");
        Map<String, Object> top = properties("");
        Settings.ALL.stream()
                .map(Setting::section)
                .filter(Settings::isSection)
                .forEach(section -> top.put(section, block(section)));
        schema.putAll(Types.closedObject(top));
        schema.put("required", List.of("columns"));
        schema.put("definitions", Map.of(RegimeTypes.DEFINITION, RegimeTypes.SCHEMA));
        DefaultPrettyPrinter printer = new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
        assertCurrent(
                Path.of("docs/analysis.schema.json"),
                new ObjectMapper().writer(printer).writeValueAsString(schema) + "\n");
    }

    private static void assertCurrent(Path file, String expected) throws IOException {
        if (System.getProperty("tauflow.regenerate") != null) {
            Files.writeString(file, expected);
        }
        assertThat(Files.readString(file))
                .as("%s is stale: run this test with -Dtauflow.regenerate", file)
                .isEqualTo(expected);
    }

    private static String tables() {
        StringBuilder text = new StringBuilder();
        Settings.ALL.stream()
                .collect(Collectors.groupingBy(Setting::section, LinkedHashMap::new, Collectors.toList()))
                .forEach((section, settings) -> {
                    text.append("\n### ")
                            .append(section.isEmpty() ? "Top level" : "`" + section + "`")
                            .append("\n\n| Setting | Values | Default | Meaning |\n|---|---|---|---|\n");
                    settings.forEach(setting -> text.append("| `%s` | %s | %s | %s |\n"
                            .formatted(
                                    setting.name(),
                                    setting.type().words(),
                                    setting.required()
                                            ? "required"
                                            : fallback(setting)
                                                    .map(value -> "`" + Json.show(value) + "`")
                                                    .orElse(""),
                                    setting.help())));
                });
        return text.toString();
    }

    private static Map<String, Object> block(String section) {
        Map<String, Object> block = Types.closedObject(properties(section));
        List<String> required =
                settings(section).filter(Setting::required).map(Setting::name).toList();
        block.putAll(required.isEmpty() ? Map.of("type", List.of("object", "null")) : Map.of("required", required));
        return section.equals(RawSettings.SENSITIVITY)
                ? Types.anyOf(Json.object("enum", RawSettings.PRESETS), block)
                : block;
    }

    private static Map<String, Object> properties(String section) {
        Map<String, Object> properties = new LinkedHashMap<>();
        settings(section).forEach(setting -> {
            Map<String, Object> schema = Json.object("description", setting.help());
            schema.putAll(setting.type().schema());
            fallback(setting).ifPresent(value -> schema.put("default", value));
            properties.put(setting.name(), schema);
        });
        return properties;
    }

    private static Stream<Setting<?>> settings(String section) {
        return Settings.ALL.stream().filter(setting -> setting.section().equals(section));
    }

    private static <T> Optional<Object> fallback(Setting<T> setting) {
        return Optional.ofNullable(setting.fallback())
                .map(setting.type()::write)
                .filter(value -> !value.equals(List.of()) && !value.equals(Map.of()));
    }
}

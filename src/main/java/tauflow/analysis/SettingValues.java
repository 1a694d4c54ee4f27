package tauflow.analysis;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Preset;
import tauflow.cohort.Policies;
import tauflow.cohort.StudyDesign;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** Every setting's value, typed and within its range. */
final class SettingValues {
    private final Map<String, Object> values = new HashMap<>();

    SettingValues(RawSettings draft, String defaultName) {
        values.put(Settings.NAME.key(), defaultName);
        for (Setting<?> setting : Settings.ALL) {
            Object written = draft.get(setting);
            if (written == null && setting.required()) {
                throw new UsageException(setting.key() + " is required. " + setting.help());
            }
            try {
                if (written != null) {
                    values.put(setting.key(), setting.type().read(written));
                }
            } catch (InvalidValue e) {
                throw InvalidValue.setting(setting.key(), requireNonNull(written), String.valueOf(e.getMessage()));
            }
        }
        if (find(Settings.EXPOSURE) == null && find(Settings.EXPOSURES) == null) {
            throw new UsageException(Settings.EXPOSURE.key() + " is required. " + Settings.EXPOSURE.help());
        }
        if (find(Settings.EXPOSURE_ACTS) == StudyDesign.ExposureActs.BEFORE_BASELINE) {
            values.putIfAbsent(Settings.MISSING_BASELINE.key(), Policies.MissingBaseline.IMPUTE);
        }
        if (isSet(Settings.REGIMES)) {
            values.putIfAbsent(Settings.EXPOSED_AT_BASELINE.key(), Policies.ExposedAtBaseline.KEEP);
            values.putIfAbsent(Settings.EXPOSURE_REVERTS.key(), Policies.ExposureReverts.KEEP);
        }
    }

    /** The value of a setting that is required or has a default. */
    <T> T get(Setting<T> setting) {
        return requireNonNull(find(setting));
    }

    @SuppressWarnings("unchecked") // Only the setting's own type puts a value under its key.
    <T> @Nullable T find(Setting<T> setting) {
        return (T) values.getOrDefault(setting.key(), setting.fallback());
    }

    /** The columns of a role that takes one, or several under another key. */
    List<String> all(Setting<String> one, Setting<List<String>> several) {
        return Objects.requireNonNullElseGet(
                find(several), () -> Stream.ofNullable(find(one)).toList());
    }

    /** Whether a setting differs from its default. */
    boolean isSet(Setting<?> setting) {
        return !Objects.equals(find(setting), setting.fallback());
    }

    /** The settings that a preset gives, and that are not written. */
    Set<Preset.Part> leftToPreset() {
        return Arrays.stream(Preset.Part.values())
                .filter(part -> !values.containsKey(part.key()))
                .collect(Collectors.toSet());
    }

    /** A setting as the user would write it, for a message. */
    String show(Setting<?> setting) {
        return setting.key() + ": " + Text.brief(Json.show(written(setting)));
    }

    <T> UsageException refuse(Setting<T> setting, String reason) {
        return InvalidValue.setting(setting.key(), written(setting), reason);
    }

    /** The settings that pass a test, in a fixed order, without the data's path. */
    String toJson(Predicate<Setting<?>> wanted) {
        Map<String, Object> root = new LinkedHashMap<>();
        Map<String, Map<String, Object>> sections = new HashMap<>(Map.of("", root));
        for (Setting<?> setting : Settings.ALL) {
            if (!setting.equals(Settings.DATA) && find(setting) != null && wanted.test(setting)) {
                sections.computeIfAbsent(setting.section(), name -> {
                            Map<String, Object> section = new LinkedHashMap<>();
                            root.put(name, section);
                            return section;
                        })
                        .put(setting.name(), written(setting));
            }
        }
        return Json.write(root);
    }

    private <T> Object written(Setting<T> setting) {
        return setting.type().write(get(setting));
    }
}

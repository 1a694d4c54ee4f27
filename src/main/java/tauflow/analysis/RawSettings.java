package tauflow.analysis;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Sensitivity;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** The settings as written, by key, before they are typed: a file with any overrides laid over it. */
final class RawSettings {
    static final String SENSITIVITY = "sensitivity";
    static final List<String> PRESETS = List.of("none", "paper");

    private final Map<String, Object> written = new LinkedHashMap<>();

    RawSettings(Object yaml) {
        if (!(yaml instanceof Map)) {
            throw new UsageException("The analysis file must hold settings, as lines of key: value."
                    + " To write one for a data file, run: tauflow init DATA");
        }
        Types.entries(yaml, "settings").forEach((key, value) -> put(key, value, false));
    }

    /** Applies {@code key.path=value}. */
    void override(String assignment) {
        int equals = assignment.indexOf('=');
        if (equals < 1) {
            throw new UsageException(
                    "--set takes key.path=value, such as sampling.draws=500, not " + Text.quote(assignment) + ".");
        }
        String key = assignment.substring(0, equals).strip();
        Object value = Yaml.parse(assignment.substring(equals + 1), "--set " + Text.brief(key));
        Optional<String> holder = Settings.ALL.stream()
                .filter(setting -> List.of(
                                        Settings.MISSING,
                                        Settings.NOT_MISSING,
                                        Settings.FILTERS,
                                        Settings.REGIMES,
                                        Settings.BY_WAVE)
                                .contains(setting)
                        || Settings.BELIEFS.containsValue(setting))
                .map(Setting::key)
                .filter(setting -> key.startsWith(setting + "."))
                .findFirst();
        if (holder.isPresent()) {
            putInside(holder.get(), key.substring(holder.get().length() + 1), value);
        } else {
            put(key, value, true);
        }
    }

    @Nullable
    Object get(Setting<?> setting) {
        Object value = written.get(setting.key());
        return value == Yaml.Blank.BLANK ? null : value;
    }

    /** Moves a role's list of columns, such as {@code outcome: [wt71, wt82]}, to columns.by_wave under its last name. */
    void nameListsByWave() {
        for (Setting<?> role :
                List.of(Settings.ALIVE, Settings.DEAD, Settings.STATUS, Settings.EXPOSURE, Settings.OUTCOME)) {
            Object value = get(role);
            if (value != null) {
                written.put(role.key(), named(value));
            }
        }
        for (Setting<?> role : List.of(Settings.CONFOUNDERS, Settings.EXPOSURES, Settings.OUTCOMES)) {
            if (get(role) instanceof List<?> variables) {
                written.put(role.key(), variables.stream().map(this::named).toList());
            }
        }
    }

    /**
     * Makes a long table of files that each hold a wave, unless the columns already say how waves are told apart.
     *
     * @return whether any setting changed
     */
    boolean takeWavesFromNames(List<String> templates) {
        boolean wide = get(Settings.BY_WAVE) != null
                || Stream.of(
                                Settings.EXPOSURE,
                                Settings.EXPOSURES,
                                Settings.OUTCOME,
                                Settings.OUTCOMES,
                                Settings.CONFOUNDERS)
                        .anyMatch(role -> Template.is(String.valueOf(get(role))));
        if (templates.isEmpty() || wide || get(Settings.TIME) != null || get(Settings.WAVE_IN_NAME) != null) {
            return false;
        }
        written.put(Settings.WAVE.key(), Objects.requireNonNullElse(get(Settings.WAVE), Settings.WAVE.name()));
        written.put(Settings.WAVE_IN_NAME.key(), templates);
        return true;
    }

    private Object named(Object value) {
        if (value instanceof List<?> columns && columns.size() > 1) {
            for (int wave = columns.size() - 1; wave >= 0; wave--) {
                if (columns.get(wave) instanceof String name) {
                    putInside(Settings.BY_WAVE.key(), Text.clean(name), columns);
                    return name;
                }
            }
        }
        return value;
    }

    private void put(String key, Object value, boolean replace) {
        if (Settings.isSection(key)) {
            if (replace) {
                written.keySet().removeIf(old -> old.startsWith(key + "."));
            }
            block(key, value).forEach((name, inner) -> put(key + "." + name, inner, replace));
        } else if (Settings.find(key).isEmpty()) {
            throw new UsageException("Unknown setting " + Text.quote(key) + ". " + suggestion(key));
        } else if (written.put(key, value) != null && !replace) {
            throw new UsageException(key + " is given twice. Keep one.");
        }
    }

    private static Map<String, Object> block(String section, Object value) {
        try {
            if (section.equals(SENSITIVITY) && value instanceof String word) {
                String preset = Text.fold(word);
                InvalidValue.requireKnown("a preset", preset, PRESETS);
                return preset.equals("paper") ? paper() : Map.of();
            }
            return value == Yaml.Blank.BLANK
                    ? Map.of()
                    : Types.entries(
                            value,
                            "a block of settings, such as "
                                    + Settings.ALL.stream()
                                            .map(Setting::key)
                                            .filter(key -> key.startsWith(section + "."))
                                            .findFirst()
                                            .orElseThrow());
        } catch (InvalidValue e) {
            throw InvalidValue.setting(section, value, String.valueOf(e.getMessage()));
        }
    }

    private static Map<String, Object> paper() {
        Map<String, Object> priors = new LinkedHashMap<>();
        Settings.BELIEFS.forEach((parameter, setting) -> priors.put(
                setting.name(),
                Yaml.parse(
                        Json.write(setting.type().write(Sensitivity.PAPER.belief(parameter))), "The paper's prior")));
        return priors;
    }

    // Column names may hold dots, so only a filter's last part is ever a further key.
    private void putInside(String setting, String path, Object value) {
        Object old = written.getOrDefault(setting, Yaml.Blank.BLANK);
        int dot = path.lastIndexOf('.');
        if (setting.equals(Settings.FILTERS.key()) && dot > 0 && PopulationTypes.isCondition(path.substring(dot + 1))) {
            String column = path.substring(0, dot);
            Object condition = asMap(old, "").getOrDefault(column, Yaml.Blank.BLANK);
            written.put(
                    setting,
                    with(asMap(old, ""), column, with(asMap(condition, "in"), path.substring(dot + 1), value)));
        } else if (setting.startsWith(SENSITIVITY)) {
            Map<String, Object> prior = asMap(old, "fixed");
            if (!path.equals("unit")) {
                prior.keySet().retainAll(Set.of("unit"));
            }
            written.put(setting, with(prior, path, value));
        } else {
            written.put(setting, with(asMap(old, ""), path, value));
        }
    }

    /** A value in its long form, where {@code shorthandFor} is the key that a bare value stands for. */
    private static Map<String, Object> asMap(Object value, String shorthandFor) {
        return value instanceof Map
                ? Types.entries(value, "")
                : value == Yaml.Blank.BLANK ? Json.object() : Json.object(shorthandFor, value);
    }

    private static Map<String, Object> with(Map<String, Object> map, String key, Object value) {
        map.put(key, value);
        map.remove(key, Yaml.Blank.BLANK);
        return map;
    }

    /** A name near the key's last part, in any block since it may be in the wrong one; or else its block's keys. */
    private static String suggestion(String key) {
        String last = lastPart(key);
        String section = Settings.isSection(key.split("\\.", -1)[0]) ? key.split("\\.", -1)[0] : "";
        List<String> valid = Settings.ALL.stream()
                .flatMap(setting -> Stream.of(setting.key(), setting.section()))
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        return valid.stream()
                .filter(name -> Text.near(last, List.of(lastPart(name))).isPresent())
                .min(Comparator.<String>comparingInt(name -> Text.distance(last, lastPart(name)))
                        .thenComparingInt(name -> Text.distance(key, name)))
                .map(name -> "Did you mean " + name + "?")
                .orElseGet(() -> valid.stream()
                        .filter(name -> section.isEmpty() ? !name.contains(".") : name.startsWith(section + "."))
                        .map(RawSettings::lastPart)
                        .collect(Collectors.joining(
                                ", ",
                                section.isEmpty() ? "The top level takes " : "The keys of " + section + " are ",
                                ".")));
    }

    private static String lastPart(String key) {
        return key.substring(key.lastIndexOf('.') + 1);
    }
}

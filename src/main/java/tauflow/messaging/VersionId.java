package tauflow.messaging;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One version of an analysis: the unit that is fitted, simulated and summarised. */
public record VersionId(AnalysisId analysis, int version) {
    private static final Pattern KEY = Pattern.compile("([^/]+)/(\\d{1,9})/(\\d{1,9})(?:/.*)?");

    public static VersionId of(String name, int generation, int version) {
        return new AnalysisId(name, generation).version(version);
    }

    /** The version that a record's key names, if it names one. */
    public static Optional<VersionId> ofKey(@Nullable String key) {
        Matcher parts = KEY.matcher(Objects.requireNonNullElse(key, ""));
        return parts.matches()
                ? Optional.of(of(parts.group(1), Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3))))
                : Optional.empty();
    }

    public String key(String rest) {
        return analysis.prefix() + version + "/" + rest;
    }

    public String name() {
        return analysis.name();
    }

    public int generation() {
        return analysis.generation();
    }

    public int place() {
        return analysis.place();
    }
}

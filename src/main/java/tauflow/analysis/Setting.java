package tauflow.analysis;

import org.jspecify.annotations.Nullable;

/**
 * One setting of the analysis file.
 *
 * @param fallback the default; null where the setting is required, or simply unset by default
 */
record Setting<T>(String key, Type<T> type, @Nullable T fallback, boolean required, String help) {
    /** The block that holds it; empty at the top level. */
    String section() {
        return key.substring(0, Math.max(0, key.indexOf('.')));
    }

    String name() {
        return key.substring(key.indexOf('.') + 1);
    }
}

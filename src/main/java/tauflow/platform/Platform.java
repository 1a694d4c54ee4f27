package tauflow.platform;

import java.nio.file.Path;
import java.util.Locale;
import tauflow.api.Internal;

/** What differs between operating systems. */
@Internal
public final class Platform {
    private Platform() {}

    /** Where a file that is open or mapped cannot be renamed or removed, and a console has a code page. */
    public static boolean windows() {
        return System.getProperty("os.name", "").toLowerCase(Locale.ROOT).startsWith("windows");
    }

    /** For what can be made again. */
    public static Path cacheFolder() {
        return userFolder("XDG_CACHE_HOME", ".cache", "cache");
    }

    /** For analyses that must outlive the process. */
    public static Path stateFolder() {
        return userFolder("XDG_STATE_HOME", ".local/state", "state");
    }

    private static Path userFolder(String variable, String underHome, String onWindows) {
        if (!environment(variable).isEmpty()) {
            return Path.of(environment(variable), "tauflow");
        }
        // Not the profile's roaming part, which is copied to a server.
        if (windows() && !environment("LOCALAPPDATA").isEmpty()) {
            return Path.of(environment("LOCALAPPDATA"), "tauflow", onWindows);
        }
        String home = environment("HOME").isEmpty() ? System.getProperty("user.home") : environment("HOME");
        return Path.of(home, underHome, "tauflow");
    }

    private static String environment(String variable) {
        String value = System.getenv(variable);
        return value == null || value.isBlank() ? "" : value;
    }
}

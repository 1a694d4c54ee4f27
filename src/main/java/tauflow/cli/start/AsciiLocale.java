package tauflow.cli.start;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Escapes Linux's C locale, in which a JVM reads its arguments as ASCII and can open no other path. */
final class AsciiLocale {
    private AsciiLocale() {}

    static boolean inForce() {
        return "ANSI_X3.4-1968".equals(System.getProperty("sun.jnu.encoding"));
    }

    /** The arguments as they were typed, from the kernel's copy of the command line. */
    static String[] arguments(String[] decoded) {
        try {
            String[] line = new String(Files.readAllBytes(Path.of("/proc/self/cmdline")), UTF_8).split("\0", -1);
            // Each word ends in a NUL, so the last piece is empty.
            String[] typed = Arrays.copyOfRange(line, Math.max(0, line.length - 1 - decoded.length), line.length - 1);
            return ascii(typed).equals(ascii(decoded)) ? typed : decoded;
        } catch (IOException notLinux) {
            return decoded;
        }
    }

    /** The two differ in this if the JVM took its arguments from a file. */
    private static String ascii(String[] words) {
        return String.join(" ", words).replaceAll("[^\\p{ASCII}]", "");
    }
}

package tauflow.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.input.Tables;

/** Reads analysis files. Any fault is a {@link UsageException} with the key, the value and the reason. */
public final class AnalysisFile {
    private static final String UNNAMED = "analysis";

    private AnalysisFile() {}

    /**
     * Reads a file. Its data path is relative to it, but one given in an override is relative to the working directory.
     *
     * @param overrides each {@code key.path=value}, with a YAML value; later ones win
     */
    public static Analysis read(Path file, List<String> overrides) {
        String shown = Text.safe(file.toString());
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(Yaml.LONGEST + 1);
        } catch (NoSuchFileException e) {
            throw new UsageException(
                    "There is no analysis file " + shown + ". To write one for a data file, run: tauflow init DATA", e);
        } catch (IOException e) {
            throw new UsageException("Cannot read the analysis file " + shown + ": " + Tables.reason(file, e) + ".", e);
        }
        if (bytes.length > Yaml.LONGEST || shown.matches("(?i).*\\.(csv|tsv|gz|xlsx|dta|sav|sas7bdat|parquet)")) {
            throw new UsageException(
                    shown + " looks like data, not an analysis file. To write one for it, run: tauflow init " + shown);
        }
        return analysis(Yaml.parse(decode(bytes), shown), overrides, nameOf(file), file);
    }

    /** Parses a file's text. Without a {@code name}, it is called "analysis". */
    public static Analysis parse(String text, List<String> overrides) {
        return analysis(Yaml.parse(text, "The analysis file"), overrides, UNNAMED, Path.of(UNNAMED));
    }

    /** A valid name for an analysis, from a file's name without its extension. */
    public static String nameOf(Path file) {
        String name = Normalizer.normalize(String.valueOf(file.getFileName()), Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .replaceFirst("(?i)\\.[^.]*(\\.gz)?$", "")
                .replaceAll("[^A-Za-z0-9._-]+", "-")
                .replaceFirst("^[._-]+", "");
        return name.isEmpty() ? UNNAMED : name.substring(0, Math.min(64, name.length()));
    }

    /** The text of an analysis file as editors save it: UTF-8 or UTF-16 by its mark, or else Windows-1252. */
    public static String decode(byte[] bytes) {
        boolean utf16 = bytes.length > 1 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
        try {
            return (utf16 ? StandardCharsets.UTF_16 : UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }

    private static Analysis analysis(Object yaml, List<String> overrides, String defaultName, Path file) {
        RawSettings draft = new RawSettings(yaml);
        overrides.forEach(draft::override);
        draft.nameListsByWave();
        SettingValues values = new SettingValues(draft, defaultName);
        boolean overridden = overrides.stream().anyMatch(override -> override.matches("(?s)\\s*data\\s*=.*"));
        List<Path> data = new ArrayList<>();
        for (String written : Objects.requireNonNullElse(values.find(Settings.DATA), List.<String>of())) {
            try {
                Path path = written.startsWith("~/")
                        ? Path.of(System.getProperty("user.home"), written.substring(2))
                        : Path.of(written);
                data.add(overridden ? path : file.resolveSibling(path));
            } catch (InvalidPathException e) {
                throw values.refuse(Settings.DATA, "is not a valid path");
            }
        }
        List<String> byWave = data.stream()
                .map(path -> String.valueOf(path.getFileName()))
                .filter(Template::is)
                .distinct()
                .toList();
        return new Analysis(draft.takeWavesFromNames(byWave) ? new SettingValues(draft, defaultName) : values, data);
    }
}

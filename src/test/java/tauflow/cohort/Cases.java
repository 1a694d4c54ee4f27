package tauflow.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.Tables;

/** Small cohorts written out in a test, and ways to compare them. */
public final class Cases {
    /** For tables headed {@link #HEADER}. */
    public static final String LONG =
            "columns: {id: id, wave: wave, alive: alive, baseline: [x], exposure: z, outcome: y}";

    public static final String HEADER = "id,wave,alive,x,z,y";

    private Cases() {}

    public static CohortRules rules(String yaml, String... overrides) {
        return AnalysisFile.parse(yaml, List.of(overrides)).rules();
    }

    public static Table table(byte[] content, CohortRules rules) {
        try {
            Path file = Files.createTempFile("upload", ".tmp");
            try {
                return Tables.read(Files.write(file, content), "f", rules);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads lines of CSV, with " / " or a line break between them. */
    public static Table table(String rows, CohortRules rules) {
        return table(rows.replace(" / ", "\n").getBytes(UTF_8), rules);
    }

    public static Intake build(String rows, String yaml, String... overrides) {
        CohortRules rules = rules(yaml, overrides);
        return CohortBuilder.build(table(rows, rules), rules);
    }

    public static Intake build(byte[] content, CohortRules rules) {
        return CohortBuilder.build(table(content, rules), rules);
    }

    public static byte[] fixture(String name) {
        try (InputStream in = requireNonNull(Cases.class.getResourceAsStream("/formats/" + name), name)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A word for each person with a letter a wave: seen, Exposed, alive unseen, dead or ? for unknown. */
    public static List<String> courses(Intake intake) {
        Cohort cohort = intake.cohort();
        return IntStream.range(0, cohort.people())
                .mapToObj(person -> cohort.waves().stream()
                        .map(wave -> switch (wave.status()[person]) {
                            case SEEN -> wave.exposed(person) ? "E" : "s";
                            case ALIVE_UNSEEN -> "a";
                            case DEAD -> "d";
                            case UNKNOWN -> "?";
                        })
                        .collect(Collectors.joining()))
                .toList();
    }

    /** All that the models see of a cohort, in order: every number, with levels by their canonical rank. */
    public static List<String> numbers(Intake intake) {
        Cohort cohort = intake.cohort();
        List<String> numbers = new ArrayList<>(List.of(Arrays.toString(cohort.weights())));
        cohort.baseline().forEach(column -> numbers.add(ranked(cohort, 0, column)));
        for (int j = 0; j <= cohort.lastWave(); j++) {
            Wave wave = cohort.wave(j);
            for (Column column : wave.confounders()) {
                numbers.add(ranked(cohort, j, column));
            }
            numbers.add(Arrays.toString(wave.status())
                    + Arrays.toString(wave.exposure().values())
                    + Arrays.toString(wave.outcome().values()));
        }
        return numbers;
    }

    /** The rows that a function writes for people 1 to n, under a header. */
    public static String people(String header, int n, IntFunction<String> rows) {
        return IntStream.rangeClosed(1, n)
                .mapToObj(id -> rows.apply(id).replace("#", String.valueOf(id)))
                .collect(Collectors.joining(" / ", header + " / ", ""));
    }

    /** A line for each person: every wave's status as a letter, then its confounders, exposure and outcome. */
    public static List<String> lives(Intake intake) {
        Cohort cohort = intake.cohort();
        return IntStream.range(0, cohort.people())
                .mapToObj(person -> cohort.waves().stream()
                        .map(wave -> Stream.concat(
                                        wave.confounders().stream(), Stream.of(wave.exposure(), wave.outcome()))
                                .map(column -> Double.isNaN(column.values()[person])
                                        ? "_"
                                        : column.label(column.values()[person]))
                                .collect(Collectors.joining(
                                        ",",
                                        Map.of(
                                                                Status.SEEN,
                                                                "s",
                                                                Status.ALIVE_UNSEEN,
                                                                "a",
                                                                Status.DEAD,
                                                                "d",
                                                                Status.UNKNOWN,
                                                                "?")
                                                        .get(wave.status()[person])
                                                + ":",
                                        "")))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    public static int affected(Intake intake, String policy) {
        return intake.flow().policies().stream()
                .filter(count -> count.policy().equals(policy))
                .findFirst()
                .orElseThrow()
                .people();
    }

    private static String ranked(Cohort cohort, int wave, Column column) {
        return Arrays.toString(Canonical.ranks(column.values(), Canonical.levels(cohort, wave, column)));
    }
}

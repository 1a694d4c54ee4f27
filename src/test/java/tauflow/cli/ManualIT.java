package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.report.Summaries;

/**
 * Follows pages of the manual as a reader does, with short chains and few trees. A block of YAML replaces the analysis file if it
 * starts with a name, extends it if it starts with "# add to", and else quotes it. A plain block quotes the output.
 */
class ManualIT {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\\n(.*?)^```");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");
    private static final Set<String> SAMPLING = Set.of("run", "compare", "demo");

    @TempDir
    Path folder;

    private Path analysis = Path.of("");
    private String output = "";
    private int analyses;

    @ParameterizedTest
    @CsvSource({"README.md, 2", "docs/tutorial.md, 2", "docs/questions.md, 20"})
    void everyCommandDoesWhatThePageSays(Path page, int expectedAnalyses) throws IOException, InterruptedException {
        for (MatchResult block : BLOCK.matcher(Files.readString(page)).results().toList()) {
            String text = block.group(2);
            switch (block.group(1)) {
                case "sh" -> {
                    for (String line : text.lines().toList()) {
                        type(line);
                    }
                }
                case "yaml" -> applyOrFind(text);
                case "" ->
                    text.lines()
                            .map(line -> line.replace("...", "").strip())
                            .forEach(line -> assertThat(output).contains(line));
                default ->
                    assertThat(block.group(1)).as("the R package tests its own").isEqualTo("r");
            }
        }
        assertThat(analyses).isEqualTo(expectedAnalyses);
    }

    private void type(String line) throws IOException, InterruptedException {
        List<String> words = WORD.matcher(withoutComment(line))
                .results()
                .map(word -> word.group(1) == null ? word.group() : word.group(1))
                .toList();
        switch (words.get(0)) {
            case "tauflow", "ops/tauflow" -> tauflow(words.subList(1, words.size()), line.endsWith("# refuses"));
            case "Rscript" -> export(words);
            default -> assertThat(words.get(0)).as("this build itself").isEqualTo("mvn");
        }
    }

    private void export(List<String> command) throws InterruptedException {
        try {
            Process r = new ProcessBuilder(command).directory(folder.toFile()).start();
            assertThat(r.waitFor()).as("%s", command).isZero();
        } catch (IOException absent) {
            assumeTrue(false, "skipped: Rscript is absent");
        }
    }

    /** The commands run in this process, so every path is made to start at the reader's folder. */
    private void tauflow(List<String> words, boolean refuses) {
        List<String> command = new ArrayList<>();
        for (int k = 0; k < words.size(); k++) {
            boolean path = words.get(k).matches(".*\\.(csv|yaml)")
                    || (k > 0 && words.get(k - 1).equals("--out"));
            command.add(path ? folder.resolve(words.get(k)).toString() : words.get(k));
        }
        String verb = words.get(0);
        if (!verb.equals("check") && !words.contains("--out")) {
            command.addAll(List.of(
                    "--out",
                    folder.resolve(SAMPLING.contains(verb) ? "results" : "").toString()));
        }
        if (SAMPLING.contains(verb)) {
            command.addAll(List.of("--set", Summaries.QUICK, "--set", "model.trees=5"));
            analyses++;
        }
        Printed printed = Printed.by(command.toArray(String[]::new));
        output = printed.out() + printed.err();
        assertThat(printed.code()).as("%s%n%s", words, output).isEqualTo(refuses ? 3 : 0);
        if (words.size() > 1) {
            analysis = folder.resolve(words.get(1).replaceAll(".*/|\\.(csv|yaml)$", "") + ".yaml");
        }
        if (verb.equals("run") || verb.equals("demo")) {
            assertThat(Path.of(command.get(command.indexOf("--out") + 1), "report.html"))
                    .content()
                    .contains("Emulated trial");
        }
    }

    private void applyOrFind(String yaml) throws IOException {
        if (yaml.startsWith("name:")) {
            analysis = folder.resolve(yaml.lines().findFirst().orElseThrow().replace("name: ", "") + ".yaml");
            Files.writeString(analysis, yaml);
        } else if (yaml.startsWith("# add to")) {
            Files.writeString(analysis, yaml, StandardOpenOption.APPEND);
        } else {
            assertThat(Files.readAllLines(analysis).stream().map(ManualIT::withoutComment))
                    .containsSubsequence(
                            yaml.lines().map(ManualIT::withoutComment).toList());
        }
    }

    private static String withoutComment(String line) {
        return line.replaceFirst(" +#.*", "");
    }
}

package tauflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.Shared;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Cases;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Roles;
import tauflow.input.FormatsTest;

class CheckAndInitTest {
    @TempDir
    Path folder;

    private static Printed tauflow(Object... args) {
        return Printed.by(Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    }

    private Path init(Path data, String... flags) {
        Path file = folder.resolve("analyses/study.yaml");
        assertThat(tauflow(Stream.concat(Stream.of("init", data, "--out", file, "--accept"), Stream.of(flags))
                                .toArray())
                        .code())
                .isZero();
        return file;
    }

    private Path fixture(String name) throws IOException {
        return Files.write(folder.resolve(name), Cases.fixture(name));
    }

    @ParameterizedTest
    @ValueSource(strings = {"cohort.csv", "cohort.xlsx", "cohort.sav", "cohort-118.dta", "cohort.sas7bdat"})
    void initGuessesTheRolesAndCheckPrintsTheFlow(String name) throws IOException {
        Path file = init(fixture(name), "--outcome=score", "--answer=covariates=all");
        assertThat(Files.readString(file)).contains("data: \"../" + name);
        assertThat(AnalysisFile.read(file, List.of()).rules().columns())
                .isEqualTo(Cases.rules(FormatsTest.ANALYSIS).columns());
        assertThat(tauflow("check", file).out()).contains("""
                Wave  Alive  Seen  Dropped out  Dead  Unknown  Newly exposed
                0        24    24            0     0        0              0
                1        24    20            4     0        0              5
                2        20    17            3     4        0              3
                """);
    }

    @ParameterizedTest
    @CsvSource({"widowhood.csv,1059,42", "widowhood.sav,1059,42", "widowhood-wide.dta,1059,42"})
    void initsGuessesPassCheckOnRealLayouts(String name, int people, int newlyExposed) throws IOException {
        Printed result = tauflow("check", init(Shared.file("cohorts/" + name)), "--json");
        JsonNode json = new ObjectMapper().readTree(result.out());
        assertThat(json.fieldNames()).toIterable().containsExactly("cohort", "warnings");
        assertThat(json.at("/cohort/people").asInt()).isEqualTo(people);
        assertThat(json.at("/cohort/waves/3/newly_exposed").asInt()).isEqualTo(newlyExposed);
    }

    @Test
    void initTakesTheFirstLineAsTheHeaderThoughSomeOfItsCellsAreBlank() {
        Roles roles = AnalysisFile.read(init(Shared.file("cases/init-blank-headers/data.csv")), List.of())
                .rules()
                .columns();
        assertThat(roles)
                .isEqualTo(AnalysisFile.read(Shared.file("cases/init-blank-headers/analysis.yaml"), List.of())
                        .rules()
                        .columns());
    }

    @Test
    void initFindsATrialsDeathsAndLeavesItsExposureEmpty() {
        Path file = init(Shared.file("cases/init-takes-death-as-exposure/data.csv"));
        assertThat(tauflow("check", file).err()).contains("columns.exposure is required");
        CohortRules rules = AnalysisFile.read(file, List.of("columns.exposure=arm", "unsettled="))
                .rules();
        assertThat(List.of(
                        rules.columns().byRole().get("death_time"),
                        rules.columns().byRole().get("died")))
                .containsExactly(List.of("Time"), List.of("death"));
        assertThat(rules.columnsInUse())
                .containsExactlyInAnyOrder("patient", "obstime", "Time", "death", "arm", "marker");
    }

    @ParameterizedTest
    @CsvSource({
        "haartdat.csv, haartind, event, sex age cd4.sqrt, 31",
        "pygformula/basicdata.csv, A, Y, L3 L1 L2, 680",
        "pbc.csv, ascites, albumin, age sex trt bili, 38",
        "aids.csv, drug, death, CD4 gender prevOI AZT, 146"
    })
    void theQuestionGivesADraftThatRuns(String name, String exposure, String outcome, String covariates, int dead)
            throws IOException {
        Path file = folder.resolve("study.yaml");
        assertThat(tauflow(
                                "init",
                                Shared.file("cohorts/" + name),
                                "--out",
                                file,
                                "--exposure",
                                exposure,
                                "--outcome",
                                outcome,
                                "--accept",
                                "--answer=covariates=all")
                        .err())
                .contains("It runs as it stands");
        Roles roles = AnalysisFile.read(file, List.of()).rules().columns();
        assertThat(Stream.concat(roles.baseline().stream(), roles.confounders().stream()))
                .containsExactly(covariates.split(" "));
        JsonNode waves = new ObjectMapper()
                .readTree(tauflow("check", file, "--json").out())
                .at("/cohort/waves");
        assertThat(waves.get(waves.size() - 1).get("dead").asInt()).isEqualTo(dead);
    }

    @Test
    void nothingFromTheSecondSurveyOfNhefsIsABaselineCovariate() {
        Path file = folder.resolve("study.yaml");
        tauflow(
                "init",
                Shared.file("cohorts/nhefs.csv"),
                "--out",
                file,
                "--exposure",
                "qsmk",
                "--outcome",
                "wt82_71",
                "--accept");
        assertThat(AnalysisFile.read(file, List.of()).rules().columns().baseline())
                .contains("sex", "race", "age", "education", "smokeintensity", "smokeyrs", "exercise", "active", "wt71")
                .noneMatch(name -> name.matches(".*(82|dth).*|death|censored|[sd]bp|seqn"));
    }

    @Test
    void oddColumnNamesStayTextInTheFileAndOnTheTerminal() throws IOException {
        String text = new String(Cases.fixture("cohort.csv"), UTF_8)
                .replace("age,town", "null,\"a: [b] #\u001b[2J\nname: c\"");
        Path file =
                init(Files.writeString(folder.resolve("odd.csv"), text), "--outcome=score", "--answer=covariates=all");
        assertThat(AnalysisFile.read(file, List.of()).rules().columns().baseline())
                .containsExactly("null", "a: [b] #\u001b[2J\nname: c", "sex");
        assertThat(tauflow("check", file).out()).contains("#\\u001b[2J").doesNotContain("\u001b");
    }

    @Test
    void aDoubtStopsRunButNotCheckUntilItIsDeleted() throws IOException {
        Path file = folder.resolve("cohort.yaml");
        assertThat(tauflow("init", fixture("cohort.csv"), "--out", file, "--exposure=exposed", "--outcome=score")
                        .err())
                .contains("--answer covariates=age,sex,income");
        Printed run = tauflow("run", file, "--out", folder.resolve("results"));
        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains("questions to settle", "covariates: Which of these came before");
        assertThat(tauflow("check", file).out())
                .contains("People analysed", "questions to settle")
                .doesNotContain("is ready");
        Files.writeString(file, Files.readString(file).replaceFirst("  - \"covariates.*\n", ""));
        assertThat(tauflow("check", file).out()).contains("is ready to run");
        assertThat(tauflow("init", folder.resolve("cohort.csv"), "--out", file, "--force", "--answer=covariate=all")
                        .err())
                .contains("no question \"covariate\"");
    }

    @Test
    void initKeepsAnExistingFileUnlessForced() throws IOException {
        Path data = fixture("cohort.csv");
        Path file = Files.writeString(folder.resolve("cohort.yaml"), "mine");
        assertThat(tauflow("init", data, "--out", folder).code()).isEqualTo(2);
        assertThat(file).hasContent("mine");
        assertThat(tauflow("init", data, "--out", folder, "--force").out()).isEqualTo(Files.readString(file));
    }

    @Test
    void whatInitCannotGuessIsLeftForCheckToAskFor() throws IOException {
        Path file = init(Files.writeString(folder.resolve("flat.csv"), "id,height\n1,170\n2,180\n"));
        assertThat(tauflow("check", file).err()).contains("columns.exposure is required");
    }

    @Test
    void exitCodesTellSettingsFromData() throws IOException {
        Path file = init(fixture("cohort.csv"), "--outcome=score");
        assertThat(tauflow("check", folder.resolve("absent.yaml")).code()).isEqualTo(2);
        assertThat(tauflow("check", file, "--set", "sensitivity.dropout_shift=[1, 2, 3]")
                        .code())
                .isEqualTo(2);
        assertThat(tauflow("check", file, "--data", folder.resolve("absent.csv"))
                        .code())
                .isEqualTo(3);
        assertThat(tauflow("check", file, "--set", "columns.outcome=scroe").code())
                .isEqualTo(3);
    }

    @Test
    void dropoutsWithNoRowsBarTheDropoutParametersUntilCountedAsAlive() throws IOException {
        Path file = init(fixture("cohort.csv"), "--outcome=score");
        Files.writeString(
                folder.resolve("cohort.csv"),
                new String(Cases.fixture("cohort.csv"), UTF_8).replaceAll(".*,1,,,\n", ""));
        assertThat(tauflow("check", file, "--set", "sensitivity=paper").err())
                .contains("policies.unknown_vital_status: alive");
        assertThat(tauflow("check", file, "--set", "sensitivity=paper", "--set", "policies.unknown_vital_status=alive")
                        .code())
                .isZero();
    }
}

package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.error.DataException;
import tauflow.input.Tables;

/** Several tables give the cohort that one joined file would. */
class SeveralTablesTest {
    private static final String VISITS = """
  columns: {id: id, time: seen, entry: enrolled, death_time: died, baseline: [age], confounders: [sbp], exposure: z, outcome: y}
  waves: {at: [0, 365, 730], window: 30}
  regimes: {always: 1, never: 0}
  """;
    private static final String WAVES =
            "columns: {id: id, baseline: [age], confounders: [sbp], exposure: z, outcome: y}\nregimes: {always: 1, never: 0}";

    @TempDir
    Path folder;

    private final List<Map<String, String>> rows = registry();

    @Test
    void peopleVisitsLabsAndDeathsAreJoinedInAnyOrder() throws IOException {
        List<String> joined =
                Cases.numbers(read(VISITS, write("all.csv", row -> true, "id,enrolled,age,died,seen,sbp,z,y")));
        List<String> files = new ArrayList<>(List.of(
                write("people.csv", row -> true, "id,enrolled,age"), write("visits.csv", row -> true, "y,z,seen,id"),
                write("labs.csv", row -> true, "id,seen,sbp"),
                        write("deaths.csv", row -> !row.get("died").isEmpty(), "id,died")));
        for (int turn = 0; turn < files.size(); turn++) {
            Collections.rotate(files, 1);
            assertThat(Cases.numbers(read(VISITS, files.toArray(String[]::new))))
                    .isEqualTo(joined);
        }
    }

    @Test
    void theFlowCountsWhoIsInOneTableAndNotAnother() throws IOException {
        for (String yaml : List.of(
                VISITS,
                WAVES.replace("id: id", "id: id, wave: wave, death_time: died, entry: enrolled")
                        + "\nwaves: {at: [0, 365, 730]}")) {
            Intake intake = read(
                    yaml,
                    write("people.csv", row -> true, "id,enrolled,age"),
                    write("visits.csv", row -> Integer.parseInt(row.get("id")) > 2, "id,wave,seen,sbp,z,y"),
                    write("deaths.csv", row -> !row.get("died").isEmpty(), "id,died"));

            assertThat(intake.flow().tables())
                    .extracting(
                            count -> Path.of(count.table()).getFileName() + " " + count.people() + " " + count.absent())
                    .containsExactlyInAnyOrder("people.csv 60 0", "visits.csv 58 2", "deaths.csv 12 48");
            assertThat(intake.flow().exclusions())
                    .containsExactly(new Flow.Exclusion("not_seen_at_baseline", "not seen at wave 0", 2));
        }
    }

    @Test
    void aTableOfDeathsMayStillBeEmpty() throws IOException {
        Intake intake = read(
                VISITS,
                write("visits.csv", row -> true, "id,enrolled,age,seen,sbp,z,y"),
                write("deaths.csv", row -> false, "id,died"));

        assertThat(intake.cohort().people()).isEqualTo(60);
        assertThat(intake.cohort().anyone(Status.DEAD)).isFalse();
    }

    @Test
    void filesWithTheSameColumnsAreStackedAndAWaveIsReadFromItsName() throws IOException {
        List<String> joined = Cases.numbers(read(
                WAVES.replace("id: id", "id: id, wave: wave"), write("all.csv", row -> true, "id,wave,age,sbp,z,y")));
        for (String wave : List.of("0", "1", "2")) {
            write("wave_0" + wave + "_core.csv", row -> row.get("wave").equals(wave), "id,sbp,z,y");
        }

        assertThat(Cases.numbers(read(WAVES, "wave_{wave}_core.csv", write("people.csv", row -> true, "id,age"))))
                .isEqualTo(joined);
        assertThatThrownBy(() -> read(WAVES, "round_{wave}.csv")).hasMessageContaining("No file is named like");
    }

    @Test
    void aStackedFileThatLacksAColumnIsNamed() throws IOException {
        Intake intake = read(
                VISITS,
                write("north.csv", row -> row.get("id").length() == 2, "id,enrolled,age,died,seen,sbp,z,y"),
                write("south.csv", row -> row.get("id").length() == 1, "id,enrolled,age,seen,sbp,z,y"));

        assertThat(intake.warnings()).anyMatch(warning -> warning.contains("south.csv has no column \"died\""));
    }

    @Test
    void tablesThatCannotBeJoinedAreRefusedByName() throws IOException {
        String all = write("all.csv", row -> true, "id,enrolled,age,seen,sbp,z,y");
        Map<String, String> refusals = Map.of(
                "id,age,died\n1,999,\n", "column age: disagrees with",
                "id,died\n1,2021-01-01\n1,2021-02-01\n", "has one row per person",
                "patient,died\n1,2021-01-01\n", "other.csv: The data have no column \"id\"",
                "id,death\n1,2021-01-01\n", "other.csv has none of the analysis's columns",
                "id,died\nP-5,2021-01-01\nP-10,2021-01-01\n", "None of the 2 people in");
        for (Map.Entry<String, String> refusal : refusals.entrySet()) {
            Files.writeString(folder.resolve("other.csv"), refusal.getKey());
            assertThatThrownBy(() -> read(VISITS, all, "other.csv"))
                    .isInstanceOf(DataException.class)
                    .hasMessageContaining(refusal.getValue());
        }
    }

    @Test
    void deathsOfPeopleWhoAreInNoOtherTableDrawAWarning() throws IOException {
        String all = write("all.csv", row -> true, "id,enrolled,age,seen,sbp,z,y");
        String deaths = write("deaths.csv", row -> !row.get("died").isEmpty(), "id,died");
        assertThat(read(VISITS, all, deaths).warnings()).noneMatch(warning -> warning.contains("no other table"));

        Files.writeString(folder.resolve(deaths), "P-5,2021-01-01\n", StandardOpenOption.APPEND);

        assertThat(read(VISITS, all, deaths).warnings())
                .filteredOn(warning -> warning.contains("no other table"))
                .singleElement()
                .asString()
                .startsWith("1 of the 13 people in");
    }

    @Test
    void aVisitThatIsRepeatedInOneTableIsStillRefused() throws IOException {
        String visits = write("visits.csv", row -> true, "id,seen,sbp,z,y");
        Files.writeString(
                folder.resolve(visits),
                Files.readAllLines(folder.resolve(visits)).get(1) + "\n",
                StandardOpenOption.APPEND);

        assertThatThrownBy(() -> read(VISITS, visits, write("people.csv", row -> true, "id,enrolled,age,died")))
                .hasMessageContainingAll("visits.csv, line", "repeats");
    }

    private Intake read(String yaml, String... files) throws IOException {
        String data =
                Arrays.stream(files).map(file -> '"' + file + '"').toList().toString();
        Analysis analysis =
                AnalysisFile.read(Files.writeString(folder.resolve("a.yaml"), yaml + "\ndata: " + data), List.of());
        return CohortBuilder.build(Tables.read(analysis.dataFiles(), analysis.rules()), analysis.rules());
    }

    /** Some columns of some rows, without repeats. */
    private String write(String name, Predicate<Map<String, String>> wanted, String header) throws IOException {
        Stream<String> lines = rows.stream()
                .filter(wanted)
                .map(row -> Arrays.stream(header.split(",")).map(row::get).collect(Collectors.joining(",")))
                .distinct();
        Files.write(
                folder.resolve(name), Stream.concat(Stream.of(header), lines).toList());
        return name;
    }

    /** Every fifth person dies before the last visit, and every seventh drops out. */
    private static List<Map<String, String>> registry() {
        Random random = new Random(1);
        List<Map<String, String>> rows = new ArrayList<>();
        for (int id = 1; id <= 60; id++) {
            LocalDate enrolled = LocalDate.of(2020, 1, 1).plusDays(random.nextInt(300));
            String age = "" + (40 + random.nextInt(40));
            for (int wave = 0; wave < (id % 5 == 0 || id % 7 == 0 ? 2 : 3); wave++) {
                rows.add(Map.of(
                        "id",
                        "" + id,
                        "enrolled",
                        "" + enrolled,
                        "age",
                        age,
                        "died",
                        id % 5 == 0 ? "" + enrolled.plusDays(500) : "",
                        "wave",
                        "" + wave,
                        "seen",
                        "" + enrolled.plusDays(365L * wave + random.nextInt(20)),
                        "sbp",
                        "" + (110 + random.nextInt(60)),
                        "z",
                        "" + random.nextInt(2),
                        "y",
                        "" + random.nextInt(100)));
            }
        }
        return rows;
    }
}

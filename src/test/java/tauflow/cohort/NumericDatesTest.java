package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.analysis.guess.Starter;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.cohort.merge.TableMerge;
import tauflow.input.Tables;

class NumericDatesTest {
    private static final String YAML =
            "{columns: {id: id, entry: entry_date, death_time: exit_date, died: died, exposure: drug}, waves: {at: [0, 365, 730]}}";

    /** Person i is followed for 10 i days, and the even ones die. */
    private static String rows(String pattern) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ROOT);
        return Cases.people("id,drug,entry_date,exit_date,died", 100, i -> {
            LocalDate entry = LocalDate.of(2015, 3, 1).plusDays(7L * i);
            return "#," + i % 3 / 2 + "," + format.format(entry) + "," + format.format(entry.plusDays(10L * i)) + ","
                    + (1 - i % 2);
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "yyyyMMdd",
                "yyyyMMdd'.0'",
                "yyyyMMdd'0930'",
                "yyyyMMdd'235959'",
                "ddMMyyyy",
                "MMddyyyy",
                "dMMyyyy"
            })
    void datesWithoutSeparatorsAreDates(String pattern) {
        assertThat(Cases.build(rows(pattern), YAML).flow().waves())
                .extracting(Flow.WaveCount::dead)
                .containsExactly(0, 18, 36);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yyyyMM", "yyMMdd", "ddMMyy", "MMddyy"})
    void thoseWithNoDayOrCenturyAreRefused(String pattern) {
        assertThatThrownBy(() -> Cases.build(rows(pattern), YAML)).hasMessageContaining("no day or no century");
    }

    @Test
    void monthsThatAreOnlyComparedStayNumbers() {
        assertThat(Cases.build(rows("yyyyMM"), YAML, "columns.entry=", "waves.at=[201501, 201505, 201507]")
                        .flow()
                        .waves())
                .extracting(Flow.WaveCount::dead)
                .containsExactly(0, 2, 4);
    }

    @Test
    void anOrderThatNothingSettlesMustBeGiven() {
        String rows = "id,drug,entry_date,exit_date,died / 1,0,01022015,01122016,1 / 2,1,03022015,02032018,0";
        assertThatThrownBy(() -> Cases.build(rows, YAML)).hasMessageContaining("file.dates");
        assertThat(Cases.courses(Cases.build(rows, YAML, "file.dates=dmy"))).contains("ssd");
    }

    @Test
    void aNumberThatIsNoDateIsRefusedUnlessListedAsMissing() {
        String rows = rows("yyyyMMdd") + " / 101,0,20150301,99999999,0";
        assertThatThrownBy(() -> Cases.build(rows, YAML))
                .hasMessageContainingAll("\"99999999\" is not a date", "missing.exit_date");
        assertThat(Cases.build(rows, YAML, "missing.exit_date=99999999").flow().people())
                .isEqualTo(101);
    }

    @Test
    void theWavesMayBeWrittenInTheSameWay() {
        assertThat(Cases.build(rows("yyyyMMdd"), YAML, "columns.entry=", "waves.at=[20150101, 20150531, 20150731]")
                        .flow()
                        .waves())
                .extracting(Flow.WaveCount::dead)
                .containsExactly(0, 2, 4);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 1440, 86_400})
    void countsOfDaysMinutesOrSecondsStayNumbers(int unit) {
        String rows = Cases.people(
                "id,drug,entry_date,exit_date,died",
                100,
                i -> "#,%d,%d,%d,%d".formatted(i % 3 / 2, 41_000 + 7L * i * unit, 41_000 + 17L * i * unit, 1 - i % 2));
        assertThat(Cases.build(rows, YAML, "waves.at=[0, " + 365 * unit + ", " + 730 * unit + "]")
                        .flow()
                        .waves())
                .extracting(Flow.WaveCount::dead)
                .containsExactly(0, 18, 36);
    }

    @Test
    void anUpdateFindsAVisitByEitherSpelling() {
        CohortRules rules =
                Cases.rules("{columns: {id: id, time: day, exposure: z, outcome: y}, waves: {at: [0, 30], window: 5}}");
        Table stored = Cases.table("id,day,z,y / 1,20151220,0,1 / 1,20160119,1,2", rules);
        Table merged = TableMerge.merge(stored, Cases.table("id,day,y / 1,2016-01-19,3", rules), rules);
        assertThat(Cases.lives(CohortBuilder.build(merged, rules))).containsExactly("s:0,1 s:1,3");
    }

    @Test
    void initDraftsWhatItWouldForOrdinaryDates(@TempDir Path folder) throws IOException {
        List<String> drafts = new ArrayList<>();
        for (String pattern : List.of("yyyyMMdd", "yyyy-MM-dd")) {
            Path file = Files.writeString(folder.resolve("f.csv"), rows(pattern).replace(" / ", "\n"));
            drafts.add(Starter.of(Tables.preview(file, "f"), "f", "f.csv"));
        }
        assertThat(drafts.get(0)).contains("entry: entry_date").isEqualTo(drafts.get(1));
    }
}

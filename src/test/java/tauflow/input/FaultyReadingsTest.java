package tauflow.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import tauflow.Shared;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Cases;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Flow;
import tauflow.cohort.Intake;
import tauflow.cohort.intake.CohortBuilder;

/** The shared files that release 0.3 misread. */
class FaultyReadingsTest {
    private static Intake check(String fault, String data, String... overrides) {
        CohortRules rules = AnalysisFile.read(Shared.file("faults/" + fault + "/analysis.yaml"), List.of(overrides))
                .rules();
        return CohortBuilder.build(Tables.read(Shared.file("faults/" + fault + "/" + data), data, rules), rules);
    }

    @Test
    void northAmericaDrawsAWarningAndCanBeKept() {
        assertThat(check("category-named-na", "data.csv").warnings())
                .anyMatch(warning -> warning.contains("region hold the text NA") && warning.contains("not_missing"));
        Intake kept = check("category-named-na", "data.csv", "not_missing.region=NA");
        assertThat(kept.flow().people()).isEqualTo(400);
        assertThat(kept.cohort().baseline().get(1).labels()).containsExactly("APAC", "EU", "NA");
        assertThat(kept.warnings()).noneMatch(warning -> warning.contains("region"));
    }

    @Test
    void datesWithoutSeparatorsGiveTheCohortOfThoseWithThem() {
        Intake compact = check("dates-yyyymmdd", "data.csv");
        assertThat(compact.flow().waves()).extracting(Flow.WaveCount::dead).containsExactly(0, 186, 310);
        assertThat(Cases.numbers(compact)).isEqualTo(Cases.numbers(check("dates-yyyymmdd", "data-iso.csv")));
    }

    @Test
    void missingCodesAreCountedInTheFilesCells() {
        assertThat(check("missing-code-count", "data.csv").warnings())
                .filteredOn(warning -> warning.startsWith("Column SMQ020 holds"))
                .extracting(warning -> warning.substring(0, warning.indexOf(", and it is")))
                .containsExactly(
                        "Column SMQ020 holds 9 in 11 cells",
                        "Column SMQ020 holds a value like -9, 999 or \"refused\" in 2 cells");
    }

    @Test
    void aStudysOwnNegativeCodesDrawWarnings() {
        String warnings =
                check("missing-codes-minus-12-15", "data.csv").warnings().toString();
        assertThat(warnings).contains("eduyears_mod holds -15 in");
        for (String column : List.of("recall_2", "sphus", "bmi")) {
            assertThat(warnings).contains(column + " holds -12 in", column + " holds -15 in");
        }
    }

    @Test
    void overlappingSpellsAreCounted() {
        assertThat(check("overlapping-spells", "data.csv").warnings())
                .singleElement()
                .asString()
                .contains(
                        "63 people: 63 rows start before an earlier row ends, and 30 person-waves",
                        "the row that started last");
    }

    @Test
    void halfSwappedDatesAreRestored() {
        Intake intake = check("xlsx-half-swapped-dates", "data.xlsx");
        assertThat(intake.flow().waves()).extracting(Flow.WaveCount::seen).containsExactly(59, 55, 43);
        assertThat(intake.warnings()).anyMatch(warning -> warning.contains("swapped back"));
    }
}

package tauflow.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tauflow.cohort.Cases.courses;
import static tauflow.cohort.Cases.numbers;
import static tauflow.cohort.Cases.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.cohort.merge.TableMerge;
import tauflow.error.DataException;
import tauflow.input.FormatsTest;
import tauflow.input.TableBytes;

class MergeTest {
    private static final CohortRules LONG = Cases.rules(Cases.LONG);
    private static final Table STORED =
            table(Cases.HEADER + " / 1,0,1,a,0,5 / 1,1,1,a,0,6 / 2,0,1,b,0,7 / 2,1,1,b,1,8", LONG);

    private static Intake merged(String update) {
        return CohortBuilder.build(TableMerge.merge(STORED, table(update, LONG), LONG), LONG);
    }

    @Test
    void anySplitOfAFileMergesBackToItsCohortAndRepeatsChangeNothing() {
        CohortRules rules = Cases.rules(FormatsTest.ANALYSIS);
        List<String> lines =
                new String(Cases.fixture("cohort.csv"), UTF_8).lines().toList();
        List<String> whole = numbers(Cases.build(Cases.fixture("cohort.csv"), rules));
        Random random = new Random(1);
        for (int trial = 0; trial < 20; trial++) {
            List<String> rows = new ArrayList<>(lines.subList(1, lines.size()));
            Collections.shuffle(rows, random);
            int cut = 20 + random.nextInt(40);
            Table first = table(lines.get(0) + "\n" + String.join("\n", rows.subList(0, cut)), rules);
            Table second = table(lines.get(0) + "\n" + String.join("\n", rows.subList(cut - 5, rows.size())), rules);
            byte[] once =
                    TableBytes.encode(TableMerge.merge(TableBytes.decode(TableBytes.encode(first)), second, rules));
            assertThat(numbers(CohortBuilder.build(TableBytes.decode(once), rules)))
                    .isEqualTo(whole);
            assertThat(TableBytes.encode(TableMerge.merge(TableBytes.decode(once), second, rules)))
                    .isEqualTo(once);
        }
    }

    @ParameterizedTest
    @CsvSource({"cohort.sav,cohort.csv", "cohort.csv,cohort-115.dta", "cohort-119.dta,cohort.xlsx"})
    void anUpdateMayComeInAnotherFormat(String stored, String update) {
        CohortRules rules = Cases.rules(FormatsTest.ANALYSIS);
        Table merged =
                TableMerge.merge(table(Cases.fixture(stored), rules), table(Cases.fixture(update), rules), rules);
        assertThat(numbers(CohortBuilder.build(merged, rules)))
                .isEqualTo(numbers(Cases.build(Cases.fixture("cohort.csv"), rules)));
    }

    @Test
    void aLabelAndItsCodeAreOneLevel() {
        CohortRules rules = Cases.rules(FormatsTest.ANALYSIS);
        Table merged = TableMerge.merge(
                table(Cases.fixture("cohort.sav"), rules), table("id,wave,sex / 1001,0,male / 1002,0,2", rules), rules);
        assertThat(CohortBuilder.build(merged, rules).cohort().baseline().get(2).labels())
                .containsExactly("male", "female");
    }

    @Test
    void aNewWaveNeedsNoBaselineColumns() {
        Intake intake = merged("ID;Wave;alive;z;y / 001;2;yes;no;6,5 / 2;2;no;; / 3;2;yes;no;1");
        assertThat(courses(intake)).containsExactlyInAnyOrder("sss", "sEd");
        assertThat(intake.cohort().wave(2).outcome().values()).contains(6.5);
        assertThat(intake.flow().read()).isEqualTo(3);
    }

    @Test
    void aCorrectionReplacesItsColumnsBlanksIncluded() {
        assertThat(courses(merged("id,wave,y / 2,1,"))).containsExactlyInAnyOrder("ss", "sa");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            id,wave,alive,z,y / 1,2,1,0,1 / 1,2,1,0,2 | line 3, person 1, wave or visit 2: repeats f, line 2
            id,wave,y / 1,1,1 / 1,1,2                 | repeats
            id,wave,alive,z,yy / 1,2,1,0,1            | no column "y"
            id,wave,alive,z,y / 3,0,1,0,1             | no column "x"
            id,wave,other / 1,1,1                     | none of the analysis's columns
            id,wave,alive,z,y                         | no rows
            """)
    void anUpdateThatWouldLoseDataIsRefused(String update, String message) {
        assertThatThrownBy(() -> merged(update))
                .isInstanceOf(DataException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aWideTableGainsColumnsByPerson() {
        CohortRules rules =
                Cases.rules("columns: {id: id, alive: a{wave}, baseline: [x], exposure: z{wave}, outcome: y{wave}}");
        Table stored = table("id,x,a1,z1,y1,a2,z2,y2 / 1,a,1,0,1,1,0,2 / 2,b,1,0,3,1,0,4", rules);
        Table merged = TableMerge.merge(stored, table("id,a3,z3,y3 / 2,1,1,9 / 1,0,,", rules), rules);
        Table whole = table("id,x,a1,z1,y1,a2,z2,y2,a3,z3,y3 / 1,a,1,0,1,1,0,2,0,, / 2,b,1,0,3,1,0,4,1,1,9", rules);
        assertThat(numbers(CohortBuilder.build(merged, rules))).isEqualTo(numbers(CohortBuilder.build(whole, rules)));
    }
}

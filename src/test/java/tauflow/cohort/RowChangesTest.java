package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static tauflow.cohort.Cases.table;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.merge.ForgottenPeople;
import tauflow.cohort.merge.RowChanges;
import tauflow.cohort.merge.TableMerge;
import tauflow.cohort.merge.UpdateChecks;

class RowChangesTest {
    private static final CohortRules VISITS = AnalysisFile.parse("""
            columns: {id: [site, id], time: day, exposure: a, outcome: y}
            waves: {at: [0, 100], window: 10}
            """, List.of()).rules();
    private static final Table STORED =
            table("site,id,day,a,y\nx,7,0,0,1\nx,7,100,1,2\ny,7,0,0,3.25\ny,7,95,0,4\n", VISITS);

    @Test
    void rowsAreMatchedByKeyInAnyOrderAndSpelling() {
        RowChanges changes = RowChanges.byKey(
                STORED,
                table("site,id,day,a,y\ny,007,95,0,\nx,7,100,1,2.0\nx,7,0,0,1\nz,1,0,0,5\nz,1,100,0,5\n", VISITS),
                VISITS.columns());

        assertThat(List.of(changes.added(), changes.changed(), changes.removed()))
                .containsExactly(2, 1, 1);
        assertThat(changes.blanked()).isEqualTo(Map.of("y", 1));
    }

    @Test
    void onlyNewVisitsBeyondTheLastWindowAreWarnedOf() {
        Table merged = TableMerge.merge(
                STORED, table("site,id,day,a,y\nx,7,110,1,2\nx,7,111,1,2\ny,7,200,0,2\n", VISITS), VISITS);

        assertThat(UpdateChecks.warnings(merged, RowChanges.inPlace(STORED, merged), VISITS))
                .singleElement()
                .asString()
                .contains("2 new or changed rows fall after the last wave of waves.at");
        assertThat(UpdateChecks.warnings(merged, RowChanges.inPlace(merged, merged), VISITS))
                .isEmpty();
    }

    @Test
    void aForgottenPersonLeavesNoValueBehindAndIsKnownAgainByTheHashAlone() {
        ForgottenPeople forgotten = new ForgottenPeople(new byte[0]);
        forgotten.add(ForgottenPeople.identity("y/007", 2));
        Table left = new ForgottenPeople(forgotten.toBytes()).removeFrom(STORED, STORED, VISITS.columns());

        assertThat(ForgottenPeople.idsIn(left, VISITS.columns())).containsExactly("x/7");
        assertThat(left.require("y").distinct()).extracting(Cell::number).containsExactly(1.0, 2.0);
        ForgottenPeople elsewhere = new ForgottenPeople(new byte[0]);
        elsewhere.add("y/7");
        assertThat(Arrays.copyOfRange(elsewhere.toBytes(), 32, 64))
                .isNotEqualTo(Arrays.copyOfRange(forgotten.toBytes(), 32, 64));
    }
}

package tauflow.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import tauflow.cohort.Cases;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Table;
import tauflow.cohort.intake.CohortBuilder;

class TableBytesTest {
    private static final CohortRules RULES = Cases.rules(FormatsTest.ANALYSIS, "file.sheet=unused");

    @Test
    void aTableComesBackWhole() {
        Table table = Cases.table(Cases.fixture("cohort.sav"), RULES);
        assertThat(TableBytes.decode(TableBytes.encode(table)))
                .usingRecursiveComparison()
                .withEqualsForType(Cell::equals, Cell.class)
                .isEqualTo(table);
    }

    /** The fixture stands for tables already in Kafka, so it must never be written again. */
    @Test
    void aTableStoredAsVersionOneIsStillRead() {
        assertThat(Cases.numbers(CohortBuilder.build(TableBytes.decode(Cases.fixture("stored-v1.bin")), RULES)))
                .isEqualTo(Cases.numbers(Cases.build(Cases.fixture("cohort.csv"), RULES)));
    }

    @Test
    void aLaterVersionIsRefusedByNumber() {
        byte[] stored = Cases.fixture("stored-v1.bin");
        stored[3] = 2;
        assertThatThrownBy(() -> TableBytes.decode(stored)).hasMessageContaining("version 2");
    }
}

package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code check} says of a wide file of 120 people, of whom a third quit at wave 1 and a third at wave 2. */
class CheckWordsTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("id,crp0,smokes0,wt0,crp1,smokes1,wt1,crp2,smokes2,wt2\n");
        for (int id = 0; id < 120; id++) {
            rows.append(id);
            for (int wave = 0; wave < 3; wave++) {
                int crp = id % 10 == 9 ? 999 : 10 + random.nextInt(50);
                int smokes = wave > id % 3 ? 0 : 1;
                rows.append(id < 6 && wave == 1 ? ",,," : "," + crp + "," + smokes + "," + (60 + random.nextInt(15)));
            }
            rows.append('\n');
        }
        Files.writeString(folder.resolve("wide.csv"), rows);
        Files.writeString(folder.resolve("wide.yaml"), """
                data: wide.csv
                columns:
                  id: id
                  confounders: [crp{wave}]
                  exposure: smokes{wave}
                  outcome: wt{wave}
                codes: {exposed: [0]}
                """);
    }

    private Printed check(String... settings) {
        List<String> arguments =
                new ArrayList<>(List.of("check", folder.resolve("wide.yaml").toString()));
        for (String setting : settings) {
            arguments.addAll(List.of("--set", setting));
        }
        return Printed.by(arguments.toArray(String[]::new));
    }

    @Test
    void aTemplateIsQuotedOnlyWhereItMustBeTyped() {
        assertThat(check("codes.exposed=[0, 7]").out())
                .contains("which column smokes never holds", "Column crp holds 999", "under missing.crp{wave}.");
        assertThat(check("codes.exposed=[7]").err()).contains("Column smokes has 2 values", "missing.smokes{wave}.");
        assertThat(check("model.outcome_type=binary").err()).contains("but wt has values other than 0 and 1");
    }

    @Test
    void theRegimesThatARefusalOffersAreAcceptedWithTheirFollowersByWave() {
        String regimes = "{always: exposed, never: unexposed}";
        assertThat(check("codes.exposed=[7]").err()).contains("regimes: " + regimes);
        assertThat(check("regimes=" + regimes).out())
                .containsPattern("Regime +Rule +Wave 1 +Wave 2\n")
                .containsPattern("always .* 38 +38\n")
                .containsPattern("never \\(reference\\) .* 76 +38\n");
    }

    @Test
    void thePlanGivesEachModelsRowsPredictorsFamilyAndReason() {
        assertThat(check().out())
                .containsPattern("exposed +first exposed at the wave that is compared +38 +38\n")
                .containsPattern("survival +1 +constant +120 +none\n")
                .containsPattern("being seen +1 +bart +120 +crp, wave 0; smokes, wave 0; wt, wave 0\n")
                .containsPattern("wt +1 +bart +114 +as above; smokes, wave 1\n")
                .contains("Family constant: it never varies", "Family bart: model.family is bart.")
                .doesNotContain("pooled");
        assertThat(check("model.pool_waves=true").out())
                .containsPattern("wt, pooled over waves +1 to 2 +bart +228 ")
                .contains("pooled over waves, as model.pool_waves is true.");
    }

    @Test
    void thoseWhoMissedAWaveAreNotCalledSeenThere() {
        assertThat(check("policies.return_after_miss=impute").out())
                .containsPattern("Wave +Seen +Missed, came back +Dropped out")
                .containsPattern("\n1 +114 +6 +0 ");
    }
}

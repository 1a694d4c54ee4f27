package tauflow.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.results.Json;
import tauflow.synthetic.SyntheticCohort;

/** The baseline table and the table of the emulated trial. */
class PaperTablesTest {
    @TempDir
    Path folder;

    private static String row(Reading report, String start) {
        return report.rows().stream()
                .filter(row -> row.startsWith(start + " | "))
                .reduce((first, last) -> last)
                .orElseThrow();
    }

    private Reading report(SyntheticCohort kind, String... overrides) throws IOException {
        Path yaml = GeneratedFiles.write(kind, kind.generate(300, 3, 1), folder);
        return Reading.of(Summaries.run(
                new Summaries.Inputs(Files.readString(yaml), Files.readString(folder.resolve(kind.label() + ".csv"))),
                Stream.concat(Stream.of(Summaries.QUICK), Stream.of(overrides)).toList()));
    }

    @Test
    void theBaselineTableShowsTheStoredFiguresAndADashForTheWithheld() {
        ObjectNode summary = Summaries.widowhood();
        summary.withObject("/cohort").set("baseline", Json.parse("""
                {"grouping": "arm", "omitted": 0,
                 "groups": [{"name": "All", "people": 80}, {"name": "A", "people": 30}, {"name": "B", "people": 50}],
                 "lines": [
                  {"variable": "age", "kind": "mean", "level": "", "difference": 0.1,
                   "cells": [{"mean": 60.5, "sd": 9}, {"mean": 61, "sd": 8.2}, {"mean": 60.2, "sd": 9.4}]},
                  {"variable": "site", "kind": "level", "level": "<north>", "cells": [{"count": 20}, {}, {}]}]}
                """));
        Reading report = Reading.of(summary);
        assertThat(report.rows())
                .containsSequence(List.of(
                        "Characteristic | All n = 80 | A n = 30 | B n = 50 | SMD",
                        "age, mean (SD) | 60.5 (9.0) | 61.0 (8.2) | 60.2 (9.4) | 0.10",
                        "site, n (%)",
                        "<north> | 20 (25.0) | – | – | –"));
        assertThat(report.text()).contains("A dash withholds");
    }

    @Test
    void theEffectOfOnsetIsATrialAtEachWave() {
        Reading report = Reading.of(Summaries.widowhood("filters.age.min=50", "sensitivity.dropout_shift=-2"));
        assertThat(row(report, "Eligibility"))
                .contains("age is at least 50", "no exposure yet", "enter again at each later wave");
        assertThat(row(report, "Assignment"))
                .contains("baseline age, sex, education", "the history of spouse_ill", "the earlier outcome");
        assertThat(row(report, "Contrast")).contains("mean memory", "alive under both", "averaged over waves");
        assertThat(row(report, "Assumptions"))
                .contains("γ = -2 units of memory")
                .doesNotContain("dropout at random");
    }

    @Test
    void aLastingEffectIsOneTrialFromItsOnset() {
        Reading report = Reading.of(Summaries.widowhood("estimand.onset=2"));
        assertThat(row(report, "Eligibility"))
                .contains("stay unexposed until wave 2")
                .doesNotContain("enter again");
        assertThat(row(report, "Assignment")).contains("at random at wave 2");
        assertThat(row(report, "Follow-up")).contains("until death or wave 3");
    }

    @Test
    void onlyAnExposureThatIsRecordedThroughoutHasAPerProtocolEffect() {
        assertThat(row(Reading.of(Summaries.widowhood()), "Contrast")).contains("per-protocol");
        String rows = IntStream.range(0, 60)
                .mapToObj(id -> id % 2 + "," + id * 7 % 11 + "\n")
                .collect(Collectors.joining("", "arm,score\n", ""));
        Reading assigned = Reading.of(Summaries.run(
                new Summaries.Inputs("columns: {id: '{row}', exposure: arm, outcome: score}", rows),
                List.of(Summaries.QUICK)));
        assertThat(row(assigned, "Contrast")).contains("given at the start").doesNotContain("per-protocol");
    }

    @Test
    void anEventAndSurvivalSayWhatDeathIsToThem() throws IOException {
        Reading direct = report(SyntheticCohort.EVENTS, "estimand.competing=removed");
        assertThat(row(direct, "Contrast")).contains("controlled direct effect").doesNotContain("alive under both");
        assertThat(row(direct, "Assignment")).doesNotContain("earlier outcome");
        Reading survival = report(SyntheticCohort.TRIAL, "columns.outcome=");
        assertThat(row(survival, "Outcome")).contains("Record death.", "vital status at each wave from alive");
        assertThat(row(survival, "Assumptions")).doesNotContain("monotonicity");
    }
}

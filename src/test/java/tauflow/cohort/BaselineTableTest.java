package tauflow.cohort;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.Shared;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.BaselineTable.Figures;
import tauflow.cohort.BaselineTable.Group;
import tauflow.cohort.BaselineTable.Line;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.Tables;

class BaselineTableTest {
    private static final String TRIAL =
            "{columns: {id: '{row}', baseline: [x], exposure: z, outcome: y}, policies: {missing_baseline: impute}}";

    private static BaselineTable table(String rows, String analysis, String... overrides) {
        return requireNonNull(Cases.build(rows, analysis, overrides).flow().baseline());
    }

    /** A trial with these counts of each level of x in each arm. The first row is of blanks. */
    private static BaselineTable ofCounts(int[][] counts) {
        List<String> rows = new ArrayList<>(List.of("x,z,y"));
        for (int level = 0; level < counts.length; level++) {
            for (int arm = 0; arm < counts[level].length; arm++) {
                for (int k = 0; k < counts[level][arm]; k++) {
                    rows.add((level == 0 ? "" : "level" + level) + ",arm" + arm + "," + rows.size());
                }
            }
        }
        return table(String.join(" / ", rows), TRIAL);
    }

    private static List<String> shown(BaselineTable table) {
        return table.lines().stream()
                .map(line -> (line.kind().equals(Line.LEVEL) ? line.level() : line.kind()) + " "
                        + line.cells().stream()
                                .map(cell -> cell.equals(Figures.WITHHELD)
                                        ? "-"
                                        : cell.count() == null ? "" + cell.mean() : "" + cell.count())
                                .toList())
                .toList();
    }

    /** The figures were taken from the file with R's tapply and table. */
    @Test
    void nhefsIsDescribedAsRDescribesIt() {
        CohortRules rules = AnalysisFile.read(Path.of("docs/examples/nhefs.yaml"), List.of())
                .rules();
        BaselineTable table =
                requireNonNull(CohortBuilder.build(Tables.read(Shared.file("cohorts/nhefs.csv"), "nhefs", rules), rules)
                        .flow()
                        .baseline());
        assertThat(table.groups())
                .containsExactly(new Group("All", 1629), new Group("Exposed", 428), new Group("Unexposed", 1201));
        assertThat(table.lines())
                .contains(
                        new Line(
                                "age",
                                Line.MEAN,
                                "",
                                List.of(
                                        new Figures(null, 43.9, 12.2),
                                        new Figures(null, 46.7, 12.5),
                                        new Figures(null, 42.9, 11.9)),
                                0.31),
                        new Line(
                                "sex",
                                Line.LEVEL,
                                "1",
                                List.of(
                                        new Figures(830, null, null),
                                        new Figures(191, null, null),
                                        new Figures(639, null, null)),
                                0.17))
                .last()
                .extracting(Line::variable)
                .isEqualTo("wt71");
    }

    @Test
    void aSmallCellTakesItsRowAndTheNextSmallestWithIt() {
        assertThat(shown(ofCounts(new int[][] {{0, 0}, {40, 50}, {3, 20}, {12, 15}, {30, 0}})))
                .containsExactly("level1 [90, 40, 50]", "level2 [23, -, -]", "level3 [27, -, -]", "level4 [30, 30, 0]");
    }

    @Test
    void aRareLevelIsNotNamedAndABlanksCountIsNoCoverForIt() {
        assertThat(shown(ofCounts(new int[][] {{3, 3}, {40, 50}, {1, 1}, {12, 15}})))
                .containsExactly(
                        "level1 [90, 40, 50]", "level3 [-, -, -]", "(other values) [-, -, -]", "missing [6, -, -]");
    }

    /** Whatever is left when the shown cells are taken from a total is never small, and is never one cell's alone. */
    @Test
    void noSubtractionGivesASmallCount() {
        SplittableRandom random = new SplittableRandom(1);
        int withheld = 0;
        for (int trial = 0; trial < 200; trial++) {
            int arms = random.nextInt(2, 4);
            int[][] counts = IntStream.range(0, random.nextInt(3, 7))
                    .mapToObj(level -> IntStream.range(0, arms)
                            .map(arm -> level == 1 ? 20 : random.nextInt(random.nextBoolean() ? 6 : 30))
                            .toArray())
                    .toArray(int[][]::new);
            BaselineTable table = ofCounts(counts);
            for (int column = 0; column <= arms; column++) {
                int left = table.groups().get(column).people();
                int hidden = 0;
                for (Line line : table.lines()) {
                    Integer count = line.cells().get(column).count();
                    assertThat(count == null || count == 0 || count >= Limits.PUBLIC_COUNT)
                            .isTrue();
                    assertThat(count != null || line.difference() == null).isTrue();
                    left -= count == null ? 0 : count;
                    hidden += count == null ? 1 : 0;
                }
                assertThat(left == 0 || (left >= Limits.PUBLIC_COUNT && hidden > 1))
                        .as("%s", shown(table))
                        .isTrue();
                withheld += hidden;
            }
            assertThat(table.lines())
                    .allMatch(line -> line.cells().stream()
                                    .skip(1)
                                    .map(Figures.WITHHELD::equals)
                                    .distinct()
                                    .count()
                            == 1);
        }
        assertThat(withheld).isGreaterThan(200);
    }

    @Test
    void aMeanOfFewPeopleIsWithheldInEveryGroup() {
        BaselineTable table = table(
                Cases.people("x,z,y", 40, id -> (id > 3 && id <= 20 ? "" : "#") + "," + (id <= 20 ? 1 : 0) + ",#"),
                TRIAL);
        assertThat(shown(table)).containsExactly("mean [26.8, -, -]", "missing [17, -, -]");
    }

    @Test
    void aSmallArmJoinsAnotherAndOneArmAloneIsNotDivided() {
        String three = Cases.people("x,z,y", 32, id -> "#," + (id <= 2 ? "rare" : id <= 12 ? "a" : "b") + ",#");
        assertThat(table(three, TRIAL).groups())
                .containsExactly(new Group("All", 32), new Group("a, and under 5 others", 12), new Group("b", 20));
        assertThat(table(Cases.people("x,z,y", 32, id -> "#," + (id <= 4 ? 1 : 0) + ",#"), TRIAL)
                        .groups())
                .containsExactly(new Group("All", 32));
    }

    @Test
    void eachQuestionDividesPeopleByTheExposureThatItStartsFrom() {
        String rows = Cases.people(
                Cases.HEADER,
                60,
                id -> "#,0,1,#,0,1 / "
                        + (id > 54
                                ? "#,1,0,#,,"
                                : "#,1,1,#," + (id <= 10 ? 1 : 0) + ",2 / #,2,1,#," + (id <= 25 ? 1 : 0) + ",3"));
        assertThat(table(rows, Cases.LONG).groups()).extracting(Group::people).containsExactly(60, 25, 35);
        assertThat(table(rows, Cases.LONG, "estimand.onset=2").groups())
                .extracting(Group::people)
                .containsExactly(60, 15, 29, 16);
        assertThat(table(rows, Cases.LONG, "regimes={always: 1, never: 0}").groups())
                .containsExactly(
                        new Group("All", 60),
                        new Group("Exposed", 10),
                        new Group("Unexposed", 44),
                        new Group("Not recorded then", 6));
        assertThat(table(Cases.people("x,z,y", 40, id -> "#,#,#"), TRIAL, "regimes={less: {shift: -1}, usual: natural}")
                        .groups())
                .containsExactly(new Group("All", 40), new Group("Above 20", 20), new Group("20 or less", 20));
    }
}

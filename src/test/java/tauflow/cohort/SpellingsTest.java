package tauflow.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One level that was typed in two ways. */
class SpellingsTest {
    private static final String ANALYSIS = "columns: {id: id, baseline: [x], exposure: z, outcome: y}";

    /** Ten people have each spelling, in the covariate and in a second exposure, and ten have "other". */
    private static Intake intake(String one, String another, String... overrides) {
        List<String> levels = List.of(one, another, "other");
        String rows = IntStream.range(0, 30)
                .mapToObj(id -> id + "\t" + levels.get(id % 3) + "\t" + id % 2 + "\t" + id * 1.5 + "\n")
                .collect(Collectors.joining("", "id\tx\tz\ty\n", ""));
        return Cases.build(rows.getBytes(UTF_8), Cases.rules(ANALYSIS, overrides));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            female     | female.
            F          | f.
            female     | Female ;
            female     | 'female'
            female     | fe\u00ADmale
            non smoker | non-smoker
            nonsmoker  | non_smoker
            50-59      | 50 – 59
            stage1     | stage 1
            US         | U.S.
            don't      | don’t
            """)
    void punctuationMakesNoNewLevel(String plain, String variant) {
        Intake intake = intake(variant, plain);
        assertThat(intake.cohort().baseline().get(0).labels()).containsExactlyInAnyOrder(plain, "other");
        assertThat(intake.warnings())
                .anyMatch(warning -> warning.startsWith("Column x has values that differ only in punct"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A+       | A-
            ER       | ER-
            <5       | >5
            1-2 days | 12 days
            1.5 mg   | 15 mg
            1 2x     | 12x
            day -1   | day 1
            A-B      | AB
            stage II | stage III
            arm A    | arm B
            male     | female
            """)
    void signsAndNumeralsDo(String one, String another) {
        Intake intake = intake(one, another);
        assertThat(intake.cohort().baseline().get(0).labels()).hasSize(3);
        assertThat(intake.warnings()).noneMatch(warning -> warning.startsWith("Column x"));
    }

    @ParameterizedTest
    @CsvSource({"Malmö, Malmo", "female, femlae", "male, males", "F, female", "white, white?"})
    void otherLikenessesDrawAWarningHoweverCommonBothAre(String one, String another) {
        Intake intake = intake(one, another);
        assertThat(intake.cohort().baseline().get(0).labels()).hasSize(3);
        assertThat(intake.warnings()).anyMatch(warning -> warning.contains("spelled almost alike"));
    }

    @Test
    void filtersCodesAndMissingValuesCoverBothSpellings() {
        assertThat(intake("non-smoker", "non smoker", "filters.x=[non-smoker]")
                        .flow()
                        .people())
                .isEqualTo(20);
        assertThat(intake("statin", "statin.", "columns.baseline=[]", "columns.exposure=x", "codes.exposed=[statin]")
                        .flow()
                        .waves()
                        .get(0)
                        .newlyExposed())
                .isEqualTo(20);
        assertThat(intake("unknown", "unknown.", "missing.x=[unknown]").flow().people())
                .isEqualTo(10);
        assertThat(intake("female", "female.", "missing.x=[female.]").flow().people())
                .isEqualTo(20);
    }
}

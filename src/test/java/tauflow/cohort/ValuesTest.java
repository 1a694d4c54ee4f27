package tauflow.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static tauflow.cohort.Cases.build;
import static tauflow.cohort.Cases.courses;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.error.DataException;

class ValuesTest {
    /** A person for each value of x. */
    private static Intake withBaseline(List<?> values, String... overrides) {
        String rows = IntStream.range(0, values.size())
                .mapToObj(i -> " / %d,0,1,%s,0,1 / %1$d,1,1,%2$s,0,2".formatted(i, values.get(i)))
                .collect(Collectors.joining());
        return build(Cases.HEADER + rows, Cases.LONG, overrides);
    }

    private static List<Object> oneTo(int last, Object extra, int times) {
        return Stream.concat(IntStream.rangeClosed(1, last).boxed(), Collections.nCopies(times, extra).stream())
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"0,1", "no,yes", "FALSE,TRUE", "N,Y", "0.0,1.0"})
    void exposureAndOutcomeMayBeAnyUsualFlag(String no, String yes) {
        Intake intake =
                build(Cases.HEADER + " / 1,0,%2$s,a,%1$s,%2$s / 1,1,%2$s,a,%2$s,%1$s".formatted(no, yes), Cases.LONG);
        assertThat(courses(intake)).containsExactly("sE");
        assertThat(intake.cohort().waves())
                .extracting(wave -> wave.outcome().values()[0])
                .containsExactly(1.0, 0.0);
    }

    @Test
    void listedUnexposedCodesMakeAnyOtherAnError() {
        String rows =
                Cases.HEADER + " / 1,0,1,a,married,1 / 1,1,1,a,Widowed,1 / 2,0,1,a,married,1 / 2,1,1,a,widdowed,1";
        assertThat(courses(build(rows, Cases.LONG, "codes.exposed=widowed"))).containsExactlyInAnyOrder("sE", "ss");
        assertThat(build(rows, Cases.LONG, "codes.exposed=widowed").warnings())
                .anyMatch(warning -> warning.contains("almost like"));
        assertThatThrownBy(() -> build(rows, Cases.LONG, "codes={exposed: widowed, unexposed: married}"))
                .hasMessageContaining("\"widdowed\" is in neither");
    }

    @ParameterizedTest
    @ValueSource(ints = {-9, -1, 99, 999, 9998})
    void aMissingCodeIsKeptWithAWarningUntilItIsListed(int code) {
        List<Object> values = oneTo(30, code, 6);
        assertThat(withBaseline(values).cohort().people()).isEqualTo(36);
        assertThat(withBaseline(values).warnings())
                .singleElement()
                .asString()
                .contains("holds " + code + " in 6 cells", "missing.x");
        Intake listed = withBaseline(values, "missing.x=[" + code + "]");
        assertThat(listed.cohort().people()).isEqualTo(30);
        assertThat(listed.warnings()).noneMatch(warning -> warning.contains("holds"));
    }

    @Test
    void numbersThatBelongToTheScaleDrawNoWarning() {
        assertThat(withBaseline(oneTo(99, 50, 1)).warnings()).isEmpty();
        assertThat(withBaseline(oneTo(9, 5, 1)).warnings()).isEmpty();
        assertThat(withBaseline(IntStream.rangeClosed(-9, 9).boxed().toList()).warnings())
                .isEmpty();
    }

    @Test
    void levelsIgnoreCaseAndWidthButATypingErrorDrawsAWarning() {
        assertThat(withBaseline(List.of("male", "Male", "ｍａｌｅ", "female"))
                        .cohort()
                        .baseline()
                        .get(0)
                        .labels())
                .hasSize(2);
        Intake typo = withBaseline(List.of("male", "male", "male", "male", "mael"));
        assertThat(typo.warnings()).anyMatch(warning -> warning.contains("typing errors"));
    }

    @Test
    void numbersAreACategoryOnlyWhenDeclared() {
        assertThat(withBaseline(List.of(10, 2, 3)).cohort().baseline().get(0).labels())
                .isEmpty();
        assertThat(withBaseline(List.of(10, 2, "3+"), "columns.categorical=x")
                        .cohort()
                        .baseline()
                        .get(0)
                        .labels())
                .containsExactly("2", "10", "3+");
        assertThatThrownBy(() -> withBaseline(oneTo(101, 1, 0), "columns.categorical=x"))
                .hasMessageContaining("101 levels");
    }

    @Test
    void aConfoundersLevelsAreTheSameAtEveryWave() {
        Cohort cohort = build(
                        Cases.HEADER + " / 1,0,1,low,0,1 / 1,1,1,high,0,1",
                        Cases.LONG,
                        "columns.baseline=[]",
                        "columns.confounders=x")
                .cohort();
        assertThat(cohort.waves())
                .allSatisfy(
                        wave -> assertThat(wave.confounders().get(0).labels()).containsExactly("high", "low"));
    }

    @Test
    void aWeightIsPositiveAndConstantWithinAPerson() {
        Function<String, Intake> weights = pair -> build(
                Cases.HEADER + " / 1,0,1,%s,0,1 / 1,1,1,%s,0,1".formatted((Object[]) pair.split(",", -1)),
                Cases.LONG,
                "columns.baseline=[]",
                "columns.weight=x");
        assertThat(weights.apply("2.5,").cohort().weights()).containsExactly(2.5);
        assertThatThrownBy(() -> weights.apply("0,0")).hasMessageContaining("not a positive number");
        assertThatThrownBy(() -> weights.apply("2,3")).hasMessageContaining("differs from the person's earlier");
    }

    @Test
    void idsKeepEveryDigitButNotTheirPadding() {
        assertThat(Stream.of("007", "7", "7.0", "7e+00")
                        .map(id -> Cell.parse(id).identity()))
                .containsOnly(Cell.of(7).identity());
        assertThat(Stream.of("1.1", "1.10", "12345678901234567890", "12345678901234567891")
                        .map(id -> Cell.parse(id).identity()))
                .doesNotHaveDuplicates();
    }

    @Test
    void aTypedDecimalIsRecoveredFromAFloatOrFromFifteenDigits() {
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            String typed = (random.nextInt(2_000_000) - 1_000_000) + "e-" + random.nextInt(7);
            double value = Double.parseDouble(typed);
            assertThat(Numbers.typed((float) value)).as(typed).isEqualTo(value);
            assertThat(Numbers.settle((float) value)).as(typed).isCloseTo(value, within(Math.abs(value) * 1e-7));
            double computed = random.nextGaussian();
            assertThat(Cell.parse(String.format(Locale.ROOT, "%.14e", new BigDecimal(computed)))
                            .number())
                    .isEqualTo(Cell.of(computed).number());
        }
        assertThat(Cell.of(27.6f).number()).isEqualTo(27.6);
        assertThat(Cell.parse("27.6000003814697").number()).isEqualTo(27.6);
    }

    @Test
    void labelsThatMoveBetweenCodesAreRefused() {
        assertThatThrownBy(() -> ValueLabels.union(
                        "sex", Map.of(1.0, "male", 2.0, "female"), Map.of(0.0, "male", 1.0, "female")))
                .isInstanceOf(DataException.class);
        assertThat(ValueLabels.union("sex", Map.of(1.0, "1.Male"), Map.of(1.0, "male", 2.0, "female")))
                .containsOnlyKeys(1.0, 2.0);
    }

    @Test
    void aBareZeroIsNoFlagWhereOneMeansNo() {
        Map<Double, String> labels = Map.of(1.0, "no", 2.0, "yes");
        assertThat(Stream.of(0, 1, 2)
                        .map(code -> Value.of(Cell.of(code), labels).flag()))
                .containsExactly(Double.NaN, 0.0, 1.0);
    }
}

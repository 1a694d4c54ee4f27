package tauflow.analysis.guess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Flow;
import tauflow.cohort.Intake;
import tauflow.cohort.Roles;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.error.UsageException;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;

/** One simulated cohort, written in the many ways that analysts keep one. */
class DraftTest {
    private static final int LAST_WAVE = 4;
    private static final List<Life> LIVES =
            IntStream.rangeClosed(1, 300).mapToObj(Life::of).toList();

    @TempDir
    Path folder;

    /** Times are in days, and waves are 100 days apart. */
    private record Life(int id, int age, int arm, int end, boolean died, int relapse, int start, double level) {
        static Life of(int id) {
            SplittableRandom random = new SplittableRandom(id);
            int death = 1 + (int) (600 * random.nextExponential());
            int censoring = random.nextInt(450, 900);
            return new Life(
                    id,
                    random.nextInt(40, 80),
                    random.nextInt(2),
                    Math.min(death, censoring) | 1,
                    death < censoring,
                    1 + (int) (900 * random.nextExponential()),
                    random.nextInt(1, 9),
                    random.nextDouble(20, 40));
        }

        int dead() {
            return died ? 1 : 0;
        }

        int relapsed() {
            return relapse < end ? 1 : 0;
        }

        int lastVisit() {
            return Math.min(LAST_WAVE, end / 100);
        }

        int taking(int wave) {
            return wave >= start ? 1 : 0;
        }

        double marker(int wave) {
            return level + new SplittableRandom(100L * id + wave).nextGaussian();
        }

        LocalDate date(int day) {
            return LocalDate.of(2001, 1, 1).plusDays(7L * id + day);
        }
    }

    private static String row(Object... cells) {
        return Stream.of(cells).map(Object::toString).collect(Collectors.joining(",", "", "\n"));
    }

    private static String waves(int last, Function<Integer, String> row) {
        return IntStream.rangeClosed(0, last).boxed().map(row).collect(Collectors.joining());
    }

    private static long deathsBy(int day) {
        return LIVES.stream().filter(life -> life.died && life.end <= day).count();
    }

    private Draft draft(String header, Function<Life, String> rows, @Nullable String exposure, @Nullable String outcome)
            throws IOException {
        Path data = Files.writeString(
                folder.resolve("data.csv"),
                header + "\n" + LIVES.stream().map(rows).collect(Collectors.joining()));
        return Draft.of(Tables.preview(data, "data.csv"), "study", "data.csv", exposure, outcome);
    }

    private static Roles roles(Draft draft) {
        return AnalysisFile.parse(draft.text(), List.of()).rules().columns();
    }

    private Flow check(Draft draft) {
        Analysis analysis = AnalysisFile.parse(draft.text(), List.of());
        Intake intake = CohortBuilder.build(
                Tables.read(folder.resolve("data.csv"), "data.csv", analysis.rules()), analysis.rules());
        assertThat(new GComputation(intake.cohort(), analysis.specification())
                        .outline()
                        .models())
                .isNotEmpty();
        return intake.flow();
    }

    /** The last wave's label is its day. */
    private void assertEveryDeathCounts(Draft draft) {
        List<Flow.WaveCount> waves = check(draft).waves();
        Flow.WaveCount last = waves.get(waves.size() - 1);
        assertThat((long) last.dead()).isPositive().isEqualTo(deathsBy(Integer.parseInt(last.label())));
    }

    @ParameterizedTest
    @CsvSource({
        "time, status, 1, 0",
        "time, status, 2, 1",
        "futime, fustat, 1, 0",
        "days, cens, 0, 1",
        "days, cens, 1, 0",
        "OS_DAYS, OS_STATUS, 1:DECEASED, 0:LIVING",
        "followUp, vitalStatus, D, A",
        "survtime, alive, no, yes",
        "permth_exm, mortstat, 1, 0",
        "t, outcome, Died, Censored",
        "Zeit_time, verstorben, TRUE, FALSE"
    })
    void deathsAreFoundInARowAPerson(String time, String flag, String dead, String alive) throws IOException {
        Draft draft = draft(
                "age,arm," + time + "," + flag,
                life -> row(life.age, life.arm, life.end, life.died ? dead : alive),
                "arm",
                null);
        assertThat(roles(draft).baseline()).containsExactly("age");
        assertEveryDeathCounts(draft);
    }

    @Test
    void datesCountFromEntryAndNotFromBirth() throws IOException {
        Draft draft = draft(
                "id,dob,enrolled,last_contact,died,arm",
                life -> row(
                        life.id, life.date(-365 * life.age), life.date(0), life.date(life.end), life.dead(), life.arm),
                "arm",
                "died");
        assertThat(roles(draft).entry()).isEqualTo("enrolled");
        assertEveryDeathCounts(draft);
    }

    @Test
    void aDateOfDeathAloneComesWithACaution() throws IOException {
        Draft draft = draft(
                "id,entry_date,death_date,arm",
                life -> row(life.id, life.date(0), life.died ? life.date(life.end) : "", life.arm),
                "arm",
                null);
        assertThat(draft.cautions()).singleElement().asString().contains("counts as alive at every wave");
        assertEveryDeathCounts(draft);
    }

    @Test
    void aDateOfDeathBesideTheEndOfFollowUpLeavesTheLivingUnknownAfterIt() throws IOException {
        Draft draft = draft(
                "id,entry_date,death_date,exit_date,arm",
                life -> row(life.id, life.date(0), life.died ? life.date(life.end) : "", life.date(life.end), life.arm),
                "arm",
                null);
        assertThat(roles(draft).followedUntil()).isEqualTo("exit_date");
        assertThat(draft.cautions()).isEmpty();
        assertEveryDeathCounts(draft);
    }

    @Test
    void whichCodeIsDeathIsToldFromTheTimeSinceEntryAndNotFromTheAgeAtExit() throws IOException {
        Function<Life, Integer> entry = life -> 30_000 + (life.died ? 2000 : 0) + life.age;
        assertEveryDeathCounts(draft(
                "arm,entry,exit,cens",
                life -> row(life.arm, entry.apply(life), entry.apply(life) + life.end, life.dead()),
                "arm",
                null));
    }

    @Test
    void twoCodesWithLikeFollowUpAreLeftEmpty() throws IOException {
        Draft draft = draft(
                "age,arm,time,status", life -> row(life.age, life.arm, 10 + life.id / 2, 1 + life.id % 2), "arm", null);
        assertThat(draft.empty()).containsExactly("codes.died");
    }

    @Test
    void aCountOfRowsIsNoExposureAndWhatOnlyLaterSpellsHaveIsNotOffered() throws IOException {
        Draft draft = draft(
                "id,start,stop,death,enum,kind,age",
                life -> life.relapsed() == 1
                        ? row(life.id, 0, life.relapse, 0, 1, "type " + life.arm, life.age)
                                + row(life.id, life.relapse, life.end, life.dead(), 2, "type " + life.arm, life.age)
                        : row(life.id, 0, life.end, life.dead(), 1, "", life.age),
                null,
                null);
        assertThat(draft.empty()).contains("columns.exposure");
        assertThat(draft.text()).contains("(a time or a date): enum\n", "(known only later, or may be): kind\n");
    }

    @Test
    void separateFollowUpsOfOnePersonAreNoVisits() throws IOException {
        Draft draft = draft(
                "id,time,status,arm",
                life -> row(life.id, life.end, life.dead(), life.arm)
                        + row(life.id, 2 * life.relapse, life.relapsed(), life.arm),
                "arm",
                "status");
        assertThat(draft.empty()).contains("columns.wave");
    }

    @Test
    void aLastStateAndAFirstRowAfterTheBaselineComeWithCautions() throws IOException {
        Draft states = draft(
                "id,wave,arm,state",
                life -> waves(
                        life.lastVisit(),
                        wave -> row(
                                life.id,
                                wave,
                                life.arm,
                                life.died && wave == life.end / 100 ? 4 : 1 + life.taking(wave))),
                "arm",
                "state");
        assertThat(states.cautions()).singleElement().asString().contains("state. If it means death");
        Draft late = draft(
                "id,period,arm,base,marker",
                life -> waves(3, wave -> row(life.id, wave + 1, life.arm, life.marker(9), life.marker(wave))),
                "arm",
                "marker");
        assertThat(late.cautions()).singleElement().asString().contains("If base is the baseline");
    }

    @Test
    void fForFemaleIsNoLeastValueOfALaterScore() throws IOException {
        Draft draft = draft(
                "id,sex,arm,score1,score2,score3",
                life -> row(life.id, life.id % 2 == 0 ? "F" : "M", life.arm, life.marker(0), life.marker(1), 0),
                "arm",
                "score2");
        assertThat(roles(draft).baseline()).contains("sex");
    }

    @Test
    void codesThatNothingExplainsAreLeftEmpty() throws IOException {
        Draft draft = draft(
                "age,arm,time,status",
                life -> row(life.age, life.arm, life.end, life.died ? 1 + 2 * (life.id % 2) : 2),
                "arm",
                "status");
        assertThat(draft.empty()).containsExactly("codes.died");
    }

    @Test
    void laterInformationIsKnownByItsValuesWhateverItIsCalled() throws IOException {
        Function<Life, String> rows = life -> row(
                life.id,
                life.age,
                life.arm,
                life.end,
                life.dead(),
                Math.min(life.relapse, life.end),
                life.relapsed(),
                life.died ? "kind " + life.id % 3 : "",
                life.end / 365.25,
                life.age + life.end / 365.25,
                Math.max(life.dead(), life.relapsed()),
                life.relapsed() * (life.id % 2),
                life.level);
        String header = "id,age,arm,futime,death,qq,rr,chapter,span,age2,either,distant,protein";
        assertThat(roles(draft(header, rows, "arm", "death")).baseline()).containsExactly("age", "protein");
        Draft relapse = draft(header, rows, "arm", "rr");
        assertThat(roles(relapse).eventTime()).isEqualTo("qq");
        assertThat(check(relapse).waves()).last().matches(wave -> wave.events() > 0 && wave.dead() > 0);
        assertThat(draft(header, rows, "rr", "death").cautions())
                .singleElement()
                .asString()
                .contains("known only later");
    }

    @Test
    void summariesOfFollowUpAreNoBaselineCovariates() throws IOException {
        Draft draft = draft(
                "id,day,age,sex,statin,marker,user,top,n,finisher,gone",
                life -> waves(
                        life.lastVisit(),
                        wave -> row(
                                life.id,
                                100 * wave,
                                life.age + wave * 0.27,
                                life.arm,
                                life.taking(wave),
                                life.marker(wave),
                                life.taking(life.lastVisit()),
                                IntStream.rangeClosed(0, life.lastVisit())
                                        .mapToDouble(life::marker)
                                        .max()
                                        .orElseThrow(),
                                life.lastVisit() + 1,
                                life.lastVisit() == LAST_WAVE ? 1 : 0,
                                wave == life.lastVisit() && wave < LAST_WAVE ? 1 : 0)),
                null,
                null);
        Roles roles = roles(draft);
        assertThat(List.of(roles.exposure(), roles.outcome())).containsExactly("statin", "marker");
        assertThat(roles.baseline()).containsExactly("age", "sex");
        assertThat(roles.confounders()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "alive, 1, 0",
        "deceased, 0, 1",
        "state, interviewed, dead",
        "status, 0, 1",
        "status, 1, 0",
        "vital, 1, 2"
    })
    void deathsAreFoundWaveByWave(String name, String alive, String dead) throws IOException {
        Draft draft = draft(
                "id,wave,spouse_died,marker," + name,
                life -> waves(
                        LAST_WAVE,
                        wave -> wave <= life.lastVisit()
                                ? row(life.id, wave, life.taking(wave), life.marker(wave), alive)
                                : row(life.id, wave, "", "", dead)),
                null,
                null);
        assertThat(roles(draft).exposure()).isEqualTo("spouse_died");
        assertThat((long) check(draft).waves().get(LAST_WAVE).dead()).isEqualTo(deathsBy(400));
    }

    @Test
    void aFlagOnTheLastIntervalIsADeathAndNeverTheExposure() throws IOException {
        Draft draft = draft(
                "id,period,statin,marker,event",
                life -> waves(
                        life.lastVisit(),
                        wave -> row(
                                life.id,
                                wave,
                                life.taking(wave),
                                life.marker(wave),
                                life.died && wave == life.end / 100 ? 1 : 0)),
                null,
                null);
        assertThat(roles(draft).exposure()).isEqualTo("statin");
        assertThat(draft.doubts()).contains("columns.dead");
        assertThat((long) check(draft).waves().get(LAST_WAVE + 1).dead()).isEqualTo(deathsBy(500));
    }

    @Test
    void spellsAreCarriedToTheWavesThatTheyCover() throws IOException {
        Draft draft = draft(
                "id,start,stop,event,graft,age",
                life -> life.relapsed() == 1
                        ? row(life.id, 0, life.relapse, 0, 0, life.age)
                                + row(life.id, life.relapse, life.end, life.dead(), 1, life.age)
                        : row(life.id, 0, life.end, life.dead(), 0, life.age),
                "graft",
                "event");
        assertEveryDeathCounts(draft);
        Flow.WaveCount first = check(draft).waves().get(1);
        int day = Integer.parseInt(first.label());
        assertThat(first.droppedOut()).isZero();
        assertThat((long) first.newlyExposed())
                .isEqualTo(LIVES.stream()
                        .filter(life -> life.relapse <= day && life.end > day)
                        .count());
    }

    @Test
    void ofARowForEachKindOfEventTheDeathsAreKept() throws IOException {
        assertEveryDeathCounts(draft(
                "id,arm,time,status,kind",
                life -> row(life.id, life.arm, life.end, life.dead(), "b")
                        + row(life.id, life.arm, Math.min(life.relapse, life.end), life.relapsed(), "a"),
                "arm",
                null));
    }

    @Test
    void deathsAfterTheOutcomeAreNotUsedAndThoseBeforeItAre() throws IOException {
        String header = "id,arm,score0,score1,dead";
        Draft later = draft(
                header, life -> row(life.id, life.arm, life.marker(0), life.marker(1), life.dead()), "arm", "score1");
        assertThat(roles(later).baseline()).containsExactly("score0");
        assertThat(check(later).waves().get(1).seen()).isEqualTo(LIVES.size());
        Draft before = draft(
                header,
                life -> row(life.id, life.arm, life.marker(0), life.died ? "" : life.marker(1), life.dead()),
                "arm",
                "score1");
        assertThat((long) check(before).waves().get(1).dead()).isEqualTo(deathsBy(1000));
    }

    @Test
    void anExposureGetsTheRegimesAndBlanksThePoliciesThatTheyNeed() throws IOException {
        String header = "id,wave,age,lasting,passing,dose,kind,marker";
        Function<Life, String> rows = life -> waves(
                LAST_WAVE,
                wave -> row(
                        life.id,
                        wave,
                        life.id % 30 == 0 ? "" : life.age,
                        life.taking(wave),
                        life.marker(wave + 10) > life.level ? 1 : 0,
                        life.marker(wave + 20) - life.level + 9,
                        List.of("low", "none", "high").get((int) (life.marker(wave + 30) * 100) % 3),
                        life.id % 20 == 0 && wave == 2 ? "" : life.marker(wave)));
        assertThat(draft(header, rows, "lasting", "marker").text())
                .doesNotContain("regimes:", "return_after_miss")
                .contains("\n  skipped_item: impute", "\n  missing_baseline: impute");
        assertThat(draft(header, rows, "passing", "marker").text()).contains("always: exposed", "never: unexposed");
        assertThat(draft(header, rows, "dose", "marker").text()).contains("lower: {shift: -", "usual: natural");
        assertThat(draft(header, rows, "kind", "marker").text()).containsPattern("always_none: .*the reference");
        for (String exposure : List.of("lasting", "passing", "dose", "kind")) {
            assertThat(check(draft(header, rows, exposure, "marker")).people()).isEqualTo(LIVES.size());
        }
        assertThat(draft(header, rows, null, null).empty()).containsExactly("columns.outcome");
    }

    @ParameterizedTest
    @CsvSource({
        "ram, death, The nearest is \"arm\"",
        "death, age, gives vital status",
        "time, age, gives vital status",
        "arm, arm, is the outcome too",
        "id, death, tells people apart"
    })
    void aQuestionThatCannotBeAskedIsRefused(String exposure, String outcome, String cause) {
        assertThatThrownBy(() -> draft(
                        "id,age,arm,time,death",
                        life -> row(life.id, life.age, life.arm, life.end, life.dead()),
                        exposure,
                        outcome))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(cause);
    }
}

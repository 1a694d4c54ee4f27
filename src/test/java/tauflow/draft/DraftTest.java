package tauflow.draft;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Flow;
import tauflow.cohort.Roles;
import tauflow.error.UsageException;

/** One simulated cohort, written in the many ways that analysts keep one. */
class DraftTest {
    private static final int LAST_WAVE = 4;
    private static final List<Life> LIVES =
            IntStream.rangeClosed(1, 300).mapToObj(Life::of).toList();

    @TempDir
    Path folder;

    private final Map<String, List<String>> answers = new HashMap<>();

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

    /** With every suggestion taken. Each answer is {@code key=value}. */
    private Draft draft(
            String header,
            Function<Life, String> rows,
            @Nullable String exposure,
            @Nullable String outcome,
            String... more)
            throws IOException {
        answers.clear();
        Stream.of(more).forEach(answer -> answers.put(answer.split("=", 2)[0], List.of(answer.split("=", 2)[1])));
        Stream.ofNullable(exposure).forEach(name -> answers.put("exposure", List.of(name)));
        Stream.ofNullable(outcome).forEach(name -> answers.put("outcome", List.of(name)));
        return Draft.of(new DataTables(List.of(write("data.csv", header, rows))), "study", answers, true);
    }

    private DataTables.Source write(String name, String header, Function<Life, String> rows) throws IOException {
        return new DataTables.Source(
                Files.writeString(
                        folder.resolve(name),
                        header + "\n" + LIVES.stream().map(rows).collect(Collectors.joining())),
                name);
    }

    /** The questions that the last draft would have asked. */
    private List<String> asked() {
        DataTables data = new DataTables(List.of(new DataTables.Source(folder.resolve("data.csv"), "data.csv")));
        return Draft.of(data, "study", answers, false).open().stream()
                .map(Question::key)
                .toList();
    }

    private static Roles roles(Draft draft) {
        return AnalysisFile.parse(draft.text(), List.of(Checked.AS_IT_STANDS))
                .rules()
                .columns();
    }

    private static Flow check(Draft draft) {
        return Checked.of(draft.text(), draft.sources()).flow();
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
        "t, outcome, Died, Censored"
    })
    void deathsAreFoundInARowAPerson(String time, String flag, String dead, String alive) throws IOException {
        Draft draft = draft(
                "age,arm," + time + "," + flag,
                life -> row(life.age, life.arm, life.end, life.died ? dead : alive),
                "arm",
                flag);
        assertThat(roles(draft).baseline()).containsExactly("age");
        assertEveryDeathCounts(draft);
    }

    @Test
    void aFlagWhoseTimeHasNoTellingNameIsAskedAbout() throws IOException {
        Draft draft = draft("arm,q,r", life -> row(life.arm, life.end, life.dead()), "arm", "r", "ends=death:1");
        assertThat(asked()).containsExactly("time");
        assertEveryDeathCounts(draft);
    }

    @Test
    void aNameAloneNeitherMakesACovariateNorRulesOneOut() throws IOException {
        Draft draft = draft(
                "arm,age,protime,time,death",
                life -> row(life.arm, life.age, life.level, life.end, life.dead()),
                "arm",
                "death",
                "covariates=protime");
        assertThat(roles(draft).baseline()).containsExactly("protime");
        draft("arm,age,time,death", life -> row(life.arm, life.age, life.end, life.dead()), "arm", "death");
        assertThat(asked()).containsExactly("covariates");
    }

    @Test
    void aNumberWithOneMistypedCellIsOfferedAndThenRefusedByItsLine() throws IOException {
        Draft draft = draft(
                "arm,age,score",
                life -> row(life.arm, life.id == 2 ? "about 60" : life.age, life.level),
                "arm",
                "score");
        assertThat(roles(draft).baseline()).containsExactly("age");
        assertThatThrownBy(() -> check(draft)).hasMessageContainingAll("line 3", "about 60");
    }

    @Test
    void aTimeOfZeroAfterEarlierWavesIsNoSureBaseline() throws IOException {
        draft(
                "id,year,arm,marker",
                life -> waves(3, wave -> row(life.id, wave - 2, life.arm, life.marker(wave))),
                "arm",
                "marker");
        assertThat(asked()).containsExactly("baseline");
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
                "death_date");
        assertThat(draft.cautions()).singleElement().asString().contains("counts as alive at every wave");
        assertEveryDeathCounts(draft);
    }

    @Test
    void aDateOfDeathBesideTheEndOfFollowUpLeavesTheLivingUnknownAfterIt() throws IOException {
        Draft draft = draft(
                "id,entry_date,death_date,exit_date,arm",
                life -> row(life.id, life.date(0), life.died ? life.date(life.end) : "", life.date(life.end), life.arm),
                "arm",
                "death_date");
        assertThat(roles(draft).followedUntil()).isEqualTo("exit_date");
        assertThat(draft.cautions()).isEmpty();
        assertEveryDeathCounts(draft);
    }

    @Test
    void theEndOfFollowUpIsKnownByBeingTheTimeOfDeathForTheDead() throws IOException {
        Draft draft = draft(
                "arm,p,death,q",
                life -> row(
                        life.arm,
                        9000 + life.id,
                        life.died ? 9000 + life.id + life.end : "",
                        9000 + life.id + life.end),
                "arm",
                "death");
        assertThat(List.of(roles(draft).entry(), roles(draft).followedUntil())).containsExactly("p", "q");
        assertEveryDeathCounts(draft);
    }

    @Test
    void yearsAreNoPeopleThoughSomeColumnsAreTheSameForAllInAYear() throws IOException {
        Draft draft = draft(
                "unit,year,prices,law,marker",
                life -> life.id > 40
                        ? ""
                        : waves(
                                6,
                                wave -> row(
                                        "u" + life.id, 1990 + wave, wave * 1.5, life.taking(wave), life.marker(wave))),
                "law",
                "marker");
        assertThat(List.of(roles(draft).id(), roles(draft).wave())).containsExactly("unit", "year");
    }

    @Test
    void survivalAfterAnAssignmentIsFollowedBeyondTheVisits() throws IOException {
        Draft draft = draft(
                "id,day,arm,marker,futime,died",
                life -> waves(
                        Math.min(1, life.lastVisit()),
                        wave -> row(
                                life.id, wave * (30 + life.age), life.arm, life.marker(wave), life.end, life.dead())),
                "arm",
                "died");
        assertThat(check(draft).waves()).last().matches(wave -> Integer.parseInt(wave.label()) > 500);
        assertEveryDeathCounts(draft);
    }

    @Test
    void anAgeAtExitCountsFromTheAgeAtEntry() throws IOException {
        Function<Life, Integer> entry = life -> 30_000 + (life.died ? 2000 : 0) + life.age;
        assertEveryDeathCounts(draft(
                "arm,entry,exit,cens",
                life -> row(life.arm, entry.apply(life), entry.apply(life) + life.end, life.dead()),
                "arm",
                "cens",
                "ends=death:1"));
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
        assertThat(roles(draft(header, rows, "arm", "death", "covariates=all")).baseline())
                .containsExactly("age", "protein");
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
                null,
                "covariates=all",
                "death=none");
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
                "event");
        assertThat(roles(draft).exposure()).isEqualTo("statin");
        assertThat(asked()).contains("ends");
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
    void deathsAfterTheOutcomeAreNotUsedAndThoseBeforeItAre() throws IOException {
        String header = "id,arm,score0,score1,dead";
        Draft later = draft(
                header, life -> row(life.id, life.arm, life.marker(0), life.marker(1), life.dead()), "arm", "score1");
        assertThat(roles(later).outcome()).isEqualTo("score{wave}");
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
        assertThat(draft(header, rows, "dose", "marker").text()).contains("shifted: {shift: -", "usual: natural");
        assertThat(asked()).contains("shift");
        assertThat(draft(header, rows, "kind", "marker").text()).containsPattern("always_none: .*the reference");
        for (String exposure : List.of("lasting", "passing", "dose", "kind")) {
            assertThat(check(draft(header, rows, exposure, "marker")).people()).isEqualTo(LIVES.size());
        }
        assertThat(draft(header, rows, null, null).open())
                .extracting(Question::key)
                .containsExactly("outcome");
    }

    @Test
    void aCodeThatNothingExplainsIsAskedAndNothingRunsUntilItIsAnswered() throws IOException {
        Function<Life, String> rows = life -> row(life.age, life.arm, life.end, life.died ? 1 + 2 * (life.id % 2) : 2);
        draft("age,arm,time,status", rows, "arm", "status");
        assertThat(asked()).containsExactly("ends", "covariates");
        String text = Draft.of(
                        new DataTables(List.of(write("data.csv", "age,arm,time,status", rows))),
                        "study",
                        answers,
                        false)
                .text();
        assertThatThrownBy(() -> AnalysisFile.parse(text, List.of()))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("ends: Which values of status");

        assertEveryDeathCounts(draft("age,arm,time,status", rows, "arm", "status", "ends=death:1,death:3"));
        assertThat(asked()).containsExactly("covariates");
        Flow competing = check(draft("age,arm,time,status", rows, "arm", "status", "ends=death:1,event:3"));
        assertThat(competing.waves())
                .last()
                .matches(wave ->
                        wave.events() > 0 && wave.events() + wave.dead() == deathsBy(Integer.parseInt(wave.label())));
    }

    @Test
    void namesThatSayNothingCostQuestionsAndNeverMakeACovariate() throws IOException {
        Draft draft = draft(
                "a,b,c,d,e,f,g,h",
                life -> waves(
                        life.lastVisit(),
                        wave -> row(
                                life.id,
                                100 * wave,
                                life.arm,
                                life.marker(wave),
                                life.end,
                                life.dead(),
                                life.relapsed(),
                                life.age)),
                "c",
                "d",
                "death=f");
        assertThat(asked()).containsExactly("died", "covariates");
        assertThat(roles(draft).baseline()).isEmpty();
        assertThat(List.of(roles(draft).id(), roles(draft).wave(), roles(draft).deathTime()))
                .containsExactly("a", "b", "e");
        assertEveryDeathCounts(draft);
    }

    @Test
    void rowsThatAreNoTimesAreAskedAbout() throws IOException {
        Function<Life, String> rows = life -> row(life.id, life.arm, life.end, life.dead(), "b")
                + row(life.id, life.arm, Math.min(life.relapse, life.end), life.relapsed(), "a");
        draft("id,arm,time,status,kind", rows, "arm", "status");
        assertThat(asked()).contains("rows");
        assertEveryDeathCounts(draft("id,arm,time,status,kind", rows, "arm", "status", "rows=kind=b"));
    }

    @ParameterizedTest
    @CsvSource({"low;Placebo;high, Placebo, false", "A;B;C, B, true"})
    void ofThreeArmsTheControlIsTheReferenceOrIsAskedFor(String arms, String control, boolean asked)
            throws IOException {
        Function<Life, String> rows =
                life -> waves(1, wave -> row(life.id, wave, arms.split(";", -1)[life.id % 3], life.marker(wave)));
        Draft draft = draft("id,week,arm,marker", rows, "arm", "marker");
        assertThat(asked().contains("reference")).isEqualTo(asked);
        draft = asked ? draft("id,week,arm,marker", rows, "arm", "marker", "reference=" + control) : draft;
        assertThat(requireNonNull(Checked.of(draft.text(), draft.sources())
                                .outline()
                                .plan())
                        .comparison()
                        .reference())
                .isEqualTo(control);
    }

    @Test
    void aBaselineOutsideTheNumberedColumnsIsFoundAndOtherwiseAskedFor() throws IOException {
        Draft draft = draft(
                "arm,score.pre,score.2m,score.5m",
                life -> row(life.arm, life.marker(0), life.marker(1), life.marker(2)),
                "arm",
                "score.5m");
        assertThat(asked()).containsExactly("baseline");
        assertThat(roles(draft).byWave()).containsValue(List.of("score.pre", "score.2m", "score.5m"));
        assertThat(check(draft).waves()).hasSize(3);
    }

    @Test
    void numberedItemsAreNoWavesAndPeopleNumberedWithinSitesAreToldApart() throws IOException {
        Draft items = draft(
                "arm,z1,z2,z3,score",
                life -> row(life.arm, life.age, life.start, life.relapse, life.level),
                "arm",
                "score",
                "covariates=all");
        assertThat(roles(items).baseline()).containsExactly("z1", "z2", "z3");
        Draft sites = draft(
                "centre,id,week,arm,age,marker",
                life -> waves(
                        2, wave -> row(life.id % 2, (life.id + 1) / 2, wave, life.arm, life.age, life.marker(wave))),
                "arm",
                "marker");
        assertThat(asked()).containsExactly("id", "covariates");
        assertThat(check(sites).people()).isEqualTo(LIVES.size());
    }

    @Test
    void severalTablesGiveTheCohortOfTheJoinedOne() throws IOException {
        Draft whole = draft(
                "id,day,age,arm,marker,futime,died",
                life -> waves(
                        life.lastVisit(),
                        wave -> row(life.id, 100 * wave, life.age, life.arm, life.marker(wave), life.end, life.dead())),
                "arm",
                "marker");
        List<DataTables.Source> tables = List.of(
                write("people.csv", "id,age,arm,note", life -> row(life.id, life.age, life.arm, life.start)),
                write(
                        "visits.csv",
                        "id,day,marker,note",
                        life -> waves(life.lastVisit(), wave -> row(life.id, 100 * wave, life.marker(wave), 0))),
                write("ends.csv", "ID,futime,died", life -> row(life.id, life.end, life.dead())),
                write("unused.csv", "id,shoe", life -> row(life.id, 36 + life.id % 9)));
        Draft joined = Draft.of(new DataTables(tables), "study", answers, true);
        assertThat(joined.sources()).isEqualTo(tables.subList(0, 3));
        assertThat(joined.leftOut()).anyMatch(line -> line.endsWith("differs between the tables: note."));
        assertThat(check(joined).waves()).isEqualTo(check(whole).waves());
        assertEveryDeathCounts(joined);
    }

    @Test
    void aFileAWaveTakesItsWaveFromItsName() throws IOException {
        List<DataTables.Source> tables =
                new ArrayList<>(List.of(write("people.csv", "id,age", life -> row(life.id, life.age))));
        for (int wave : List.of(2, 0, 1)) {
            tables.add(write(
                    "round_" + wave + ".csv",
                    "id,statin,marker",
                    life -> row(life.id, life.taking(wave), life.marker(wave))));
        }
        Flow flow = check(Draft.of(new DataTables(tables), "study", Map.of(), true));
        assertThat(flow.waves())
                .extracting(Flow.WaveCount::newlyExposed)
                .containsExactly(
                        0, (int) LIVES.stream().filter(life -> life.start == 1).count(), (int)
                                LIVES.stream().filter(life -> life.start == 2).count());
    }

    @ParameterizedTest
    @CsvSource({"amr, death, The nearest is \"arm\"", "arm, arm, is the outcome too", "id, death, Choose from"})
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

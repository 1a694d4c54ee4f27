package tauflow.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.Shared;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Cell;
import tauflow.cohort.Table;
import tauflow.dataset.records.RecordReader;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.estimator.GComputation;
import tauflow.results.Json;

/** Records and uploads on their way to the cells that an analysis reads. */
class DatasetTest {
    private static final DatasetDefinition VISIT =
            DatasetDefinition.parse("{dataset: d, id: id, tables: {visit: {key: [id, wave], topic: t}}}");

    @TempDir
    Path folder;

    private final DatasetRows rows = new DatasetRows();
    private final RecordReader reader = new RecordReader(null);

    private Batch batch() {
        return new Batch(VISIT, "visit", rows, id -> false);
    }

    private void store(Batch batch) {
        batch.segments().forEach(segment -> rows.apply(segment.bytes()));
    }

    private RecordReader.Kind send(String key, String value) {
        Batch batch = batch();
        RecordReader.Kind kind = reader.apply(
                key == null ? null : key.getBytes(UTF_8), value == null ? null : value.getBytes(UTF_8), batch);
        store(batch);
        return kind;
    }

    /** The first so many of Debezium's own records for the table. */
    private List<RecordReader.Kind> play(String file, int count) throws IOException {
        return Files.readAllLines(Shared.file("formats/debezium/" + file + ".jsonl")).stream()
                .map(Json::parse)
                .filter(record -> record.get("topic").asText().endsWith(".visit"))
                .limit(count)
                .map(record -> send(
                        record.get("key").isNull() ? null : record.get("key").toString(),
                        record.get("value").isNull()
                                ? null
                                : record.get("value").toString()))
                .toList();
    }

    private Table read(String columns) {
        Analysis analysis = AnalysisFile.parse(
                "{columns: {id: id, exposure: a, outcome: y, " + columns
                        + (columns.contains("time:") ? "}, waves: {at: [0, 1], window: 0}}" : "}}"),
                List.of());
        return new TableSnapshot(VISIT, VISIT.table("visit"), rows, analysis.rules()).read(Set.of());
    }

    private static List<String> shown(Table table, String column) {
        return IntStream.range(0, table.rows())
                .mapToObj(row -> table.require(column).cell(row).key())
                .toList();
    }

    private Cell stored(String key, String column) {
        return batch().storedCell(key, rows.columns("visit").indexOf(column)).orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"schemas_on", "tuned"})
    void decimalsAndDatesAreReadWithASchemaOrTheAdvisedSettings(String file) throws IOException {
        play(file, 2);
        Table table = read("time: seen, entry: at, death_time: at3, followed_until: atz, baseline: [bmi, dose, r, d]");

        assertThat(table.fields().stream()
                        .map(field -> field.name() + "=" + field.cell(0).key()))
                .containsExactly(
                        "id=1",
                        "seen=2024-03-01",
                        "at=2024-03-01",
                        "at3=2024-03-01",
                        "atz=2024-02-29",
                        "bmi=27.6",
                        "dose=1.5",
                        "r=27.6",
                        "d=");
        assertThat(table.require("seen").cell(0).kind()).isEqualTo(Cell.Kind.DATE);
        assertThat(table.require("bmi").cell(1).missing()).isTrue();
    }

    @Test
    void aSchemaShowsWhereANullMayHaveBecomeADefaultAndWhereDaysAreUtc() throws IOException {
        play("schemas_on", 3);

        assertThat(read("time: atz, baseline: [smoker]").warnings())
                .anyMatch(warning ->
                        warning.contains("\"smoker\"") && warning.contains("replace.null.with.default=false"))
                .anyMatch(warning -> warning.contains("\"atz\"") && warning.contains("UTC"));
        assertThat(read("wave: wave, cluster: site, baseline: [age]").warnings())
                .isEmpty();
        assertThat(stored("3/0", "seen")).isEqualTo(Cell.text("infinity"));

        send(null, """
                {"schema": {"type": "struct", "fields": [{"field": "smoker", "type": "int32", "optional": true, "default": 0}]},
                 "payload": {"id": 4, "wave": 0, "smoker": null}}""");
        assertThat(stored("4/0", "smoker").missing()).isTrue();
        assertThat(read("wave: wave, cluster: site, baseline: [smoker]").warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"schemas_off", "flat"})
    void withoutASchemaDecimalsAndTimestampsAreRefusedOnlyWhereUsed(String file) throws IOException {
        play(file, 2);

        assertThatThrownBy(() -> read("wave: wave, baseline: [bmi]"))
                .hasMessageContaining("decimal.handling.mode=string");
        for (String column : List.of("at", "at3")) {
            assertThatThrownBy(() -> read("baseline: [age], time: " + column))
                    .hasMessageContaining("time.precision.mode=isostring");
        }
        Table table = read("time: seen, cluster: site, baseline: [dose]");
        assertThat(shown(table, "dose")).containsExactly("1.5", "");
        assertThat(table.warnings()).singleElement().asString().contains("days since 1970");
    }

    @ParameterizedTest
    @ValueSource(strings = {"schemas_on", "schemas_off", "flat", "tuned"})
    void anUpdateKeepsAValueThatItLeavesOut(String file) throws IOException {
        play(file, 4);

        assertThat(stored("1/0", "note")).isEqualTo(Cell.text("xxxxxxxx"));
    }

    @ParameterizedTest
    @CsvSource({"schemas_on, 9", "schemas_off, 9", "flat, 7", "tuned, 9"})
    void deletionsGoByTheKeyAndAValueLostWithAChangedKeyIsNeverRead(String file, int records) throws IOException {
        play(file, records);

        assertThat(shown(read("wave: wave, baseline: [age]"), "id")).containsExactly("3", "9");
        assertThat(shown(read("wave: wave, baseline: [age]"), "age")).containsExactly("50", "61");
        assertThatThrownBy(() -> read("wave: wave, baseline: [note]")).hasMessageContaining("REPLICA IDENTITY");
    }

    @Test
    void aSnapshotEndsWithItsLastRowAndATruncateEmptiesTheTable() throws IOException {
        assertThat(play("tuned", 100))
                .startsWith(RecordReader.Kind.SNAPSHOT, RecordReader.Kind.CHANGE)
                .endsWith(RecordReader.Kind.TRUNCATE);
        assertThat(rows.count("visit")).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', nullValues = "null", textBlock = """
            null                   | {"id": secret}                              | neither valid JSON
            null                   | {"id": 1, "wave": 0} secret                 | neither valid JSON
            null                   | {"id": 1, "wave": 0, "y": 1, "y": "secret"} | neither valid JSON
            null                   | {"id": 1, "wave": 0, "y": 1, "Y": "secret"} | only in case
            null                   | ["secret"]                                  | not an object
            null                   | {"wave": 0, "y": "secret"}                  | names a row
            null                   | null                                        | not the table's
            {"row": "secret"}      | {"id": 1, "wave": 0}                        | not the table's
            {"id": 1, "wave": 0}   | {"id": "secret", "wave": 0}                 | disagree
            {"id": 1, "wave": 0}   | {"op": "secret", "source": {}}              | its op
            {"id": 1, "wave": 0}   | {"op": "u", "after": "secret"}              | no row
            {"id": 1, "wave": 0}   | ''                                          | -Z
            """)
    void aRecordThatCannotBeReadChangesNothingAndItsReasonQuotesNothing(String key, String value, String reason) {
        Batch batch = batch();

        assertThatThrownBy(() -> reader.apply(
                        key == null ? null : key.getBytes(UTF_8), value == null ? null : value.getBytes(UTF_8), batch))
                .isInstanceOf(DataException.class)
                .hasMessageContaining(reason)
                .hasMessageNotContaining("secret")
                .hasNoCause();
        assertThat(batch.segments()).isEmpty();
    }

    @Test
    void aRecordPastTheLimitsIsRefused() {
        String wide = IntStream.range(0, Batch.MOST_COLUMNS)
                .mapToObj(k -> "\"c" + k + "\": 1")
                .collect(Collectors.joining(",", "{\"id\": 1, \"wave\": 0, ", "}"));

        assertThatThrownBy(() -> send(null, wide)).hasMessageContaining("2,000 columns");
        assertThatThrownBy(() -> send(null, " ".repeat(1 << 20) + "{}")).hasMessageContaining("1 MiB");
        assertThatThrownBy(() -> send(null, "\0\0\0\0\1\2")).hasMessageContaining("--schema-registry");
    }

    @Test
    void theTableHoldsTheLatestRowOfEachKeyWhateverTheBatches() {
        Random random = new Random(1);
        Map<String, String> expected = new HashMap<>();
        List<Segment> log = new ArrayList<>();
        for (int round = 0; round < 40; round++) {
            Batch batch = batch();
            Map<String, String> before = Map.copyOf(expected);
            for (int k = random.nextInt(200); k > 0; k--) {
                int id = 1 + random.nextInt(500);
                if (random.nextInt(1000) == 0) {
                    batch.truncate();
                    expected.clear();
                } else if (random.nextInt(4) == 0) {
                    batch.delete(id + "/0");
                    expected.remove("" + id);
                } else {
                    expected.put("" + id, "" + random.nextInt(3));
                    batch.put(Map.of(
                            "id", Cell.text("00" + id), "wave", Cell.of(0), "y", Cell.text(expected.get("" + id))));
                }
            }
            int kept =
                    (int) expected.keySet().stream().filter(before::containsKey).count();
            int same = (int) expected.entrySet().stream()
                    .filter(before.entrySet()::contains)
                    .count();
            assertThat(batch.counts())
                    .isEqualTo(new Batch.Counts(expected.size() - kept, kept - same, before.size() - kept));
            log.addAll(batch.segments());
            store(batch);
        }
        // As another process does when segments have been joined.
        rows.apply(
                log.stream().skip(20).reduce(Segment::followedBy).orElseThrow().bytes());

        Table table = read("wave: wave");
        assertThat(IntStream.range(0, table.rows())
                        .boxed()
                        .collect(Collectors.toMap(shown(table, "id")::get, shown(table, "y")::get)))
                .isEqualTo(expected)
                .isNotEmpty();
    }

    private Batch upload(String text, boolean replace) throws IOException {
        Batch batch = batch();
        new TableUpload(Files.writeString(folder.resolve("rows.csv"), text), "rows.csv")
                .into(batch, VISIT, replace, false);
        return batch;
    }

    @Test
    void anUploadIsReadAsItsFileWouldBeAndMistakesAreRefused() throws IOException {
        store(upload("id;wave;y;unused\n1;0;1.043;#DIV/0!\n2;0;2,5;x\n", false));

        assertThat(shown(read("wave: wave"), "y")).containsExactly("1043", "2.5");
        assertThatThrownBy(() -> upload("id,wave,y,unused\n3,0,1.25,x\n", false))
                .hasMessageContaining("decimal mark");
        assertThatThrownBy(() -> upload("id,wave,y,unused\n3,0,1.250,x\n", false))
                .hasMessageContaining("decimal mark");
        assertThatThrownBy(() -> upload("id;wave;unused\n1;0;z\n", false))
                .hasMessageContaining("\"y\" is absent or blank");
        assertThatThrownBy(() -> upload("id;wave;y\n5;0;1\n05;0;2\n", false))
                .hasMessageContaining("line 3: its key repeats");
        assertThatThrownBy(() -> upload("id;y\n5;1\n", false)).hasMessageContaining("no column \"wave\"");
        assertThat(upload("ID;wave;y;unused\n2;0;2,5;x\n", false).segments()).isEmpty();
        assertThat(upload("id,wave,y\n2,0,7\n3,0,8\n", true).counts()).isEqualTo(new Batch.Counts(1, 1, 1));
    }

    @Test
    void undoNeverBringsBackSomeoneWhoWasForgottenSince() throws IOException {
        store(upload("id,wave,y\n771,0,1\n772,0,2\n", false));
        Batch second = upload("id,wave,y\n771,0,3\n772,0,4\n773,0,5\n774,0,6\n", false);
        byte[] inverse = second.inverse().get(0).bytes();
        store(second);
        Set<String> forgotten = Set.of("771", "773");

        Segment cleaned = rows.without(VISIT, inverse, forgotten::contains);
        rows.rewritten(VISIT, "visit", forgotten::contains).forEach(segment -> rows.apply(segment.bytes()));
        Batch undo = batch();
        undo.restore(cleaned.bytes());
        store(undo);

        assertThat(shown(read("wave: wave"), "y")).containsExactly("2");
        assertThat(Block.decode(cleaned.bytes()).get(0).rows())
                .noneMatch(row -> new String(row, UTF_8).matches("(?s).*77[13].*"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{columns: {id: id, wave: wave, exposure: name, outcome: y}, regimes: {one: nobody, two: nothing}}",
                "{columns: {id: id, wave: wave, exposure: name, outcome: y}}",
                "{columns: {id: id, wave: name, exposure: a, outcome: y}, waves: {use: [first, second]}}",
                "{columns: {id: id, wave: phone, exposure: a, outcome: y}, waves: {use: [0, 1]}}",
                "{columns: {id: id, wave: wave, exposure: a, outcome: name}}",
                "{columns: {id: id, wave: wave, exposure: a, outcome: y, baseline: [name]}}",
                "{columns: {id: id, wave: wave, exposure: a, outcome: y, alive: name}}",
                "{columns: {id: id, time: name, exposure: a, outcome: y}, waves: {at: [0, 1], window: 0}}"
            })
    void aRefusalQuotesNoStoredCell(String settings) throws IOException {
        store(upload(
                IntStream.range(0, 300)
                        .mapToObj(k -> (88_000 + k / 2) + "," + k % 2 + ",Secret" + k / 2 + "," + (5_550_000 + k) + ","
                                + (k % 4 == 1 ? 1 : 0) + "," + k)
                        .collect(Collectors.joining("\n", "id,wave,name,phone,a,y\n", "\n")),
                false));
        Analysis analysis = AnalysisFile.parse(settings, List.of());

        assertThatThrownBy(() -> new SharedCohort(VISIT, rows, analysis)
                        .plan(intake -> new GComputation(intake.cohort(), analysis.specificationFor(intake.cohort()))))
                .isInstanceOfAny(DataException.class, UsageException.class)
                .hasNoCause()
                .message()
                .doesNotContainPattern("(?i)secret|555\\d|88\\d{3}");
    }
}

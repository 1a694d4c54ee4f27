package tauflow.service.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static tauflow.service.RegistryFiles.END;
import static tauflow.service.RegistryFiles.TABLES;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.debezium.engine.ChangeEvent;
import io.debezium.engine.DebeziumEngine;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.postgresql.PGConnection;
import tauflow.analysis.Analysis;
import tauflow.messaging.Connection;
import tauflow.messaging.Topic;
import tauflow.results.Json;
import tauflow.service.Await;
import tauflow.service.Follower;
import tauflow.service.RegistryFiles;
import tauflow.service.Role;
import tauflow.service.Served;
import tauflow.service.Source;
import tauflow.service.Tap;
import tauflow.service.TestKafka;
import tauflow.synthetic.SyntheticRegistry;

/** From a real PostgreSQL through Debezium to the answers topic, with the tables, connector and files of the manual's page. */
class PostgresIT {
    @TempDir
    Path folder;

    /** The first block of a language on the page that has some text. */
    private static String fromManual(String language, String text) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Path.of("docs/postgresql.md")))
                .results()
                .map(block -> block.group(1))
                .filter(block -> block.contains(text))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void insertsUpdatesDeletesAndATruncateReachTheAnswerAndEqualRunOnAnExport() throws Exception {
        RegistryFiles registry =
                new RegistryFiles(folder, SyntheticRegistry.changes(400, 1), fromManual("yaml", "regimes"));
        Analysis analysis = registry.analysis(END, "updates={min_people: 1}");
        try (Postgres postgres = new Postgres();
                java.sql.Connection database = postgres.connect();
                Statement sql = database.createStatement()) {
            sql.execute(fromManual("sql", "CREATE TABLE"));
            List<Path> early = registry.files(END.minusYears(1));
            for (int k = 0; k < TABLES.size(); k++) {
                copyIn(database, TABLES.get(k), early.get(k));
            }
            Connection connection = TestKafka.fresh(1);
            try (Served served = Served.of(connection, Role.values());
                    Source topics = new Source(connection.client(), "");
                    Tap tap = new Tap(connection)) {
                Follower follower = new Follower(served.client(), "registry", "registry");
                follower.datasets()
                        .define("registry", fromManual("yaml", "tables:"))
                        .orThrow();
                follower.submit(analysis).orThrow();
                try (DebeziumEngine<ChangeEvent<String, String>> engine = debezium(postgres, topics)) {
                    new Thread(engine).start();
                    assertAnswerIsRunOnAnExport(database, analysis, follower, tap);

                    database.setAutoCommit(false);
                    for (String table : TABLES) {
                        sql.execute("CREATE TEMPORARY TABLE later (LIKE " + table + ")");
                        copyIn(database, "later", registry.csv(table, registry.rows(table, END)));
                        sql.execute("INSERT INTO " + table
                                + " SELECT * FROM later ON CONFLICT DO NOTHING; DROP TABLE later");
                    }
                    sql.execute("""
                            UPDATE visits SET egfr = egfr + 2.5 WHERE patient % 7 = 0;
                            UPDATE visits SET treated = NULL WHERE patient % 31 = 0;
                            UPDATE visits SET visit = -visit WHERE patient % 11 = 0;
                            DELETE FROM visits WHERE patient % 13 = 0 AND visit % 20 <> 0""");
                    database.commit();
                    assertAnswerIsRunOnAnExport(database, analysis, follower, tap);

                    sql.execute(
                            "CREATE TEMPORARY TABLE kept AS SELECT * FROM deaths WHERE patient % 3 > 0; TRUNCATE deaths; INSERT INTO deaths SELECT * FROM kept");
                    database.commit();
                    assertAnswerIsRunOnAnExport(database, analysis, follower, tap);
                }
            }
        }
    }

    private static DebeziumEngine<ChangeEvent<String, String>> debezium(Postgres postgres, Source topics)
            throws IOException {
        Properties settings = new Properties();
        Json.parse(Files.readString(Path.of("compose/debezium.json")))
                .properties()
                .forEach(setting ->
                        settings.put(setting.getKey(), setting.getValue().asText()));
        settings.putAll(Map.of(
                "name",
                "clinic",
                "database.hostname",
                "127.0.0.1",
                "database.port",
                Integer.toString(postgres.port),
                "database.user",
                Postgres.USER,
                "database.password",
                "",
                "database.dbname",
                "postgres",
                "offset.storage",
                "org.apache.kafka.connect.storage.MemoryOffsetBackingStore"));
        return DebeziumEngine.create(io.debezium.engine.format.Json.class)
                .using(settings)
                .notifying((events, committer) -> {
                    for (ChangeEvent<String, String> event : events) {
                        topics.send(event.destination(), event.key(), event.value());
                        committer.markProcessed(event);
                    }
                    topics.flush();
                    committer.markBatchFinished();
                })
                .build();
    }

    private static void copyIn(java.sql.Connection database, String table, Path file) throws SQLException, IOException {
        try (Reader rows = Files.newBufferedReader(file)) {
            database.unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn("COPY " + table + " FROM STDIN (FORMAT csv, HEADER)", rows);
        }
    }

    private void assertAnswerIsRunOnAnExport(
            java.sql.Connection database, Analysis analysis, Follower follower, Tap tap)
            throws SQLException, IOException {
        List<Path> export =
                TABLES.stream().map(table -> folder.resolve(table + ".csv")).toList();
        for (int k = 0; k < TABLES.size(); k++) {
            try (OutputStream out = Files.newOutputStream(export.get(k))) {
                database.unwrap(PGConnection.class)
                        .getCopyAPI()
                        .copyOut("COPY " + TABLES.get(k) + " TO STDOUT (FORMAT csv, HEADER)", out);
            }
        }
        byte[] expected = RegistryFiles.draws(analysis, export);
        Await.untilPasses(() -> assertThat(follower.draws()).isEqualTo(expected));
        ObjectNode summary = follower.summary();
        Await.until(() -> tap.values(Topic.ANSWERS).stream()
                .anyMatch(row ->
                        Objects.equals(row.getVersion(), summary.get("version").asInt())
                                && row.getMean() == summary.at("/tau/mean").asDouble()));
        assertThat(follower.view().tables().values()).allMatch(table -> table.setAside() == 0);
    }
}

package tauflow.service;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.results.Draws;
import tauflow.results.DrawsCsv;
import tauflow.synthetic.SyntheticRegistry;
import tauflow.synthetic.SyntheticRegistry.Change;

/** A registry's changes, and the files and draws that they give at a date. */
public record RegistryFiles(Path folder, List<Change> changes, String settings) {
    public static final List<String> TABLES = List.of("people", "visits", "deaths");
    public static final String QUICK = "sampling={chains: 1, burn_in: 5, draws: 10, thin: 1, pseudo_people: 128}";
    public static final LocalDate END = LocalDate.of(2026, 1, 1);

    public static RegistryFiles synthetic(int people, Path folder) {
        return new RegistryFiles(folder, SyntheticRegistry.changes(people, 1), SyntheticRegistry.SETTINGS);
    }

    /** A dataset file. With a prefix, its tables are fed by topics. */
    public static String definition(String name, String topicPrefix) {
        return "dataset: " + name + "\nid: patient\ntables:\n"
                + TABLES.stream()
                        .map(table -> "  " + table + ": {key: " + (table.equals("visits") ? "visit" : "patient")
                                + (topicPrefix.isEmpty() ? "" : ", topic: " + topicPrefix + table) + "}\n")
                        .collect(Collectors.joining());
    }

    public List<Change> between(LocalDate after, LocalDate last) {
        return changes.stream()
                .filter(change -> change.day().isAfter(after) && !change.day().isAfter(last))
                .toList();
    }

    /** The registry with further changes, which hold from its first day. */
    public RegistryFiles with(List<Change> more) {
        return new RegistryFiles(
                folder, Stream.concat(changes.stream(), more.stream()).toList(), settings);
    }

    public RegistryFiles without(Predicate<Object> patients) {
        Set<Map<String, Object>> visits = changes.stream()
                .filter(change ->
                        change.row() != null && patients.test(change.row().get("patient")))
                .map(Change::key)
                .collect(Collectors.toSet());
        return new RegistryFiles(
                folder,
                changes.stream()
                        .filter(change -> !visits.contains(change.key()))
                        .toList(),
                settings);
    }

    public List<Map<String, Object>> rows(String table, LocalDate cut) {
        Map<Map<String, Object>, Map<String, Object>> latest = new LinkedHashMap<>();
        between(LocalDate.MIN, cut).stream()
                .filter(change -> change.table().equals(table))
                .forEach(change -> latest.compute(change.key(), (key, old) -> change.row()));
        return List.copyOf(latest.values());
    }

    public Path csv(String name, List<Map<String, Object>> rows) {
        List<String> columns =
                rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
        try {
            return Files.write(
                    Files.createTempDirectory(folder, "rows").resolve(name + ".csv"),
                    Stream.concat(
                                    Stream.of(String.join(",", columns)),
                                    rows.stream()
                                            .map(row -> columns.stream()
                                                    .map(column -> Objects.toString(row.get(column), ""))
                                                    .collect(Collectors.joining(","))))
                            .toList());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public List<Path> files(LocalDate cut) {
        return TABLES.stream().map(table -> csv(table, rows(table, cut))).toList();
    }

    /** One file, joined here and not by tauflow. */
    public Path joined(LocalDate cut) {
        Map<Object, Map<String, Object>> people = new HashMap<>();
        Stream.of("people", "deaths")
                .forEach(table -> rows(table, cut)
                        .forEach(row -> people.computeIfAbsent(row.get("patient"), id -> new LinkedHashMap<>())
                                .putAll(row)));
        return csv(
                "joined",
                rows("visits", cut).stream()
                        .<Map<String, Object>>map(visit -> {
                            Map<String, Object> row = new LinkedHashMap<>(visit);
                            row.putAll(people.get(visit.get("patient")));
                            return row;
                        })
                        .toList());
    }

    public Analysis analysis(LocalDate cut, String... overrides) {
        return AnalysisFile.parse(
                settings,
                Stream.concat(
                                Stream.of(QUICK, "model={trees: 10, correction: none}", "waves.as_of=" + cut),
                                Stream.of(overrides))
                        .toList());
    }

    /** draws.csv of some files, as one thread computes it with no Kafka. */
    public static byte[] draws(Analysis analysis, List<Path> files) {
        Cohort cohort = CohortBuilder.build(Tables.read(files, analysis.rules()), analysis.rules())
                .cohort();
        GComputation computation = new GComputation(cohort, analysis.specificationFor(cohort));
        return DrawsCsv.of(computation.outline(), new Draws(computation.draws()));
    }

    public byte[] draws(LocalDate cut, String... overrides) {
        return draws(analysis(cut, overrides), files(cut));
    }
}

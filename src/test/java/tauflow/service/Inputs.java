package tauflow.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.results.Draws;
import tauflow.results.DrawsCsv;
import tauflow.synthetic.SyntheticCohort;

/** A synthetic cohort as files, whole or in parts. */
public record Inputs(Path folder, Path analysis, List<String> lines) {
    public static final String QUICK = "sampling={chains: 2, burn_in: 20, draws: 30, thin: 1, pseudo_people: 600}";
    /** Never finishes within a test. */
    public static final String ENDLESS =
            "sampling={chains: 6, burn_in: 0, draws: 200000, thin: 1, pseudo_people: 100000}";

    public static Inputs in(Path folder) {
        return of(SyntheticCohort.WIDOWHOOD, 400, 4, folder);
    }

    public static Inputs of(SyntheticCohort cohort, int people, int waves, Path folder) {
        Path analysis = GeneratedFiles.write(cohort, cohort.generate(people, waves, 1), folder);
        try {
            return new Inputs(
                    folder,
                    analysis,
                    Files.readAllLines(AnalysisFile.read(analysis, List.of()).data()));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A filter that keeps everyone. */
    public static String filterWithUnmatchedCodes(int count) {
        return IntStream.range(0, count)
                .mapToObj(code -> "none-" + code)
                .collect(Collectors.joining(", ", "filters={sex: [female, male, ", "]}"));
    }

    /** A file of the rows whose id and wave pass a test. */
    public Path rows(BiPredicate<Integer, Integer> keep) {
        return write(lines.stream()
                .skip(1)
                .filter(line ->
                        keep.test(Integer.parseInt(line.split(",", -1)[0]), Integer.parseInt(line.split(",", -1)[1])))
                .toList());
    }

    public Path write(List<String> rows) {
        try {
            return Files.write(
                    Files.createTempFile(folder, "rows", ".csv"),
                    Stream.concat(lines.stream().limit(1), rows.stream()).toList());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** draws.csv as one thread computes it, with no Kafka. */
    public byte[] expectedDraws(String... overrides) {
        Analysis read = AnalysisFile.read(analysis, List.of(overrides));
        Cohort cohort = CohortBuilder.build(Tables.read(read.data(), "data", read.rules()), read.rules())
                .cohort();
        GComputation computation = new GComputation(cohort, read.specificationFor(cohort));
        return DrawsCsv.of(computation.outline(), new Draws(computation.draws()));
    }

    /** A summary without what may differ between two runs of the same numbers. */
    public static JsonNode numbers(JsonNode summary) {
        return summary.<ObjectNode>deepCopy().without(List.of("name", "version", "models", "provenance"));
    }
}

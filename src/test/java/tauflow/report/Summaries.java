package tauflow.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.cohort.Intake;
import tauflow.cohort.Table;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.results.AnalysisSummary;
import tauflow.results.Description;
import tauflow.results.Draws;
import tauflow.results.Json;
import tauflow.results.State;
import tauflow.results.SummaryJson;
import tauflow.results.summarise.Summariser;
import tauflow.synthetic.SyntheticCohort;
import tauflow.synthetic.Variation;
import tauflow.synthetic.WidowhoodGenerator;

/** Real summaries of synthetic cohorts, made without a broker and with very short chains. */
public final class Summaries {
    /** A column's name that breaks any page or image that takes it for markup or a template. */
    public static final String TAG = "<img src=x onerror=document.title='taken'>&amp;{a|b}</svg>";

    public static final String QUICK = "sampling={chains: 2, burn_in: 30, draws: 12, thin: 1, pseudo_people: 512}";
    private static final Map<String, ObjectNode> MADE = new HashMap<>();

    private Summaries() {}

    public static ObjectNode widowhood(String... overrides) {
        return of(Variation.NONE, 4, "", overrides);
    }

    /** Every section, with the outcome and a subgroup's level named {@link #TAG}. */
    public static ObjectNode everything() {
        return of(
                Variation.NONE,
                4,
                TAG,
                "sensitivity=paper",
                "sensitivity_analysis=true",
                "subgroups=[sex, education, {age: [65]}]");
    }

    /** Unless {@code rename} is empty, it is what the outcome and the men are called. */
    public static synchronized ObjectNode of(Variation law, int waves, String rename, String... overrides) {
        return MADE.computeIfAbsent(
                        List.of(law, waves, rename, List.of(overrides)).toString(), key -> {
                            Inputs inputs = inputs(law, waves, rename);
                            return run(
                                    inputs,
                                    Stream.concat(Stream.of(QUICK), Stream.of(overrides))
                                            .toList());
                        })
                .deepCopy();
    }

    /** An analysis file and its data. The data also have a column {@code weight}. */
    public record Inputs(String yaml, String csv) {}

    public static Inputs inputs(Variation law, int waves, String rename) {
        try {
            Path folder = Files.createTempDirectory("tauflow-summaries");
            Path yaml = GeneratedFiles.write(
                    SyntheticCohort.WIDOWHOOD, new WidowhoodGenerator(law).generate(600, waves, 1), folder);
            Path csv = folder.resolve("widowhood.csv");
            String rows = Files.readAllLines(csv).stream()
                    .map(row -> row + (row.startsWith("id,") ? ",weight" : row.contains(",male,") ? ",1" : ",3") + "\n")
                    .collect(Collectors.joining());
            Inputs inputs = new Inputs(Files.readString(yaml), rows);
            for (Path made : List.of(yaml, csv, folder)) {
                Files.delete(made);
            }
            return rename.isEmpty()
                    ? inputs
                    : new Inputs(
                            inputs.yaml().replace("memory", '"' + rename + '"'),
                            rows.replace("memory", rename).replace(",male,", "," + rename + ","));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static ObjectNode run(Inputs inputs, List<String> overrides) {
        Analysis analysis = AnalysisFile.parse(inputs.yaml(), overrides);
        return run(analysis, table(inputs.csv(), analysis));
    }

    public static ObjectNode run(Analysis analysis, Table table) {
        Intake intake = CohortBuilder.build(table, analysis.rules());
        GComputation plan = new GComputation(intake.cohort(), analysis.specificationFor(intake.cohort()));
        Description description = new Description(
                intake.flow(),
                plan.outline(),
                plan.warnings(),
                "0".repeat(64),
                analysis.specification().model().revision());
        AnalysisSummary summary = new Summariser(
                        analysis.settledAs(plan.specification()), 1, description, Instant.EPOCH)
                .with(
                        State.COMPLETE,
                        new Draws(plan.draws(true, new HashMap<>())),
                        plan.outline().models().size());
        return Json.parse(SummaryJson.write(summary));
    }

    private static Table table(String csv, Analysis analysis) {
        try {
            Path file = Files.writeString(Files.createTempFile("tauflow-summaries", ".csv"), csv);
            try {
                return Tables.read(file, "cohort.csv", analysis.rules());
            } finally {
                Files.delete(file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

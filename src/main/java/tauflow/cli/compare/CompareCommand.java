package tauflow.cli.compare;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.analysis.Analysis;
import tauflow.api.Internal;
import tauflow.cli.options.AnalysisArguments;
import tauflow.cli.options.Flags;
import tauflow.cli.output.OutputOptions;
import tauflow.cli.pipeline.LocalPipeline;
import tauflow.cli.pipeline.PipelineFlags;
import tauflow.cli.terminal.Countdown;
import tauflow.cohort.Cohort;
import tauflow.cohort.Intake;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.compare.Method;
import tauflow.compare.weighting.Weighting;
import tauflow.error.DataException;
import tauflow.error.OutOfMemory;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.results.SummaryJson;
import tauflow.service.ingest.Submission;

/** The paper's Table 5, for any cohort. */
@Command(name = "compare", description = "Runs the paper's six estimators side by side, with a forest plot.")
@Internal
public final class CompareCommand implements Runnable {
    @Mixin
    private final AnalysisArguments source = new AnalysisArguments();

    @Mixin
    private final PipelineFlags pipeline = new PipelineFlags();

    @Option(
            names = "--methods",
            paramLabel = "NAME",
            split = ",",
            description =
                    "Any of BSP-GC1, BSP-GC2, BSP-EF, BSP-DP, BP-GC, IPTW-W, IPTW-SW and TMLE (default: all but BSP-EF and BSP-DP).")
    private @Nullable List<String> names;

    @Option(names = "--bootstrap", paramLabel = "N", description = "Resamples for IPTW and TMLE (default: 5000).")
    private int resamples = 5000;

    @Option(names = "--out", paramLabel = "DIR", description = "Receives compare.json and compare.svg.")
    private @Nullable Path out;

    @Option(names = "--json", description = "Prints only compare.json on standard output.")
    private boolean json;

    @Override
    public void run() {
        List<Method> methods = names == null ? Method.PAPER : Method.named(names);
        Flags.between("--bootstrap", resamples, 2, Flags.MOST_REPEATS);
        OutputOptions.requireWritable(out);
        Analysis analysis = source.analysis();
        CompareSettings.refuseOtherEstimands(analysis);
        Table table = source.table(analysis).get();
        Intake intake = CohortBuilder.build(table, analysis.rules());

        CompareSettings.refuseOtherEstimands(intake.cohort());
        List<MethodResult> results = new ArrayList<>();
        results.addAll(gComputations(
                methods.stream().filter(Method::gComputation).toList(), analysis, table, intake.cohort()));
        results.addAll(weightings(
                methods.stream().filter(method -> !method.gComputation()).toList(), analysis, intake.cohort()));
        if (results.stream().allMatch(result -> Double.isNaN(result.interval().mean()))) {
            throw new DataException(results.get(0).warnings().get(0));
        }
        deliver(new CompareReport(analysis, intake.cohort(), resamples, results, intake.warnings()));
    }

    private List<MethodResult> gComputations(List<Method> methods, Analysis analysis, Table table, Cohort cohort) {
        if (methods.isEmpty()) {
            return List.of();
        }
        boolean binary = OutOfMemory.refusing(() ->
                        new GComputation(cohort, as(Method.BSP_GC1, analysis).specification()).outline())
                .binaryOutcome();
        List<MethodResult> results = new ArrayList<>();
        try (LocalPipeline local = new LocalPipeline(pipeline)) {
            for (Method method : methods) {
                if (binary && !method.takesBinaryOutcome()) {
                    results.add(MethodResult.none(
                            method, "this method is for a continuous outcome, and this one is binary"));
                } else {
                    System.err.println("Running " + method.label());
                    results.add(MethodResult.posterior(
                            method,
                            SummaryJson.tree(local.run(Submission.of(as(method, analysis), table))
                                    .summary())));
                }
            }
        }
        return results;
    }

    private Analysis as(Method method, Analysis analysis) {
        return source.analysis(CompareSettings.overrides(analysis, method));
    }

    private List<MethodResult> weightings(List<Method> methods, Analysis analysis, Cohort cohort) {
        if (methods.isEmpty()) {
            return List.of();
        }
        if (analysis.rules().policies().imputes()) {
            return methods.stream()
                    .map(method -> MethodResult.none(
                            method, "IPTW and TMLE do not impute; for them, set the policies to dropout or exclude"))
                    .toList();
        }
        System.err.println("Running " + methods.stream().map(Method::label).collect(Collectors.joining(", ")));
        try {
            Weighting weighting = OutOfMemory.refusing(() -> new Weighting(cohort, methods.contains(Method.TMLE)));
            Countdown countdown = new Countdown("resamples", resamples);
            long seed = analysis.specification().sampling().seed();
            Weighting.Result result =
                    weighting.bootstrap(resamples, seed, pipeline.threads(), () -> countdown.advance(false));
            return methods.stream()
                    .map(method -> MethodResult.bootstrapped(method, weighting, result.of(method)))
                    .toList();
        } catch (DataException noEstimate) {
            return methods.stream()
                    .map(method -> MethodResult.none(method, String.valueOf(noEstimate.getMessage())))
                    .toList();
        }
    }

    /** Prints first, so that a full disk does not cost the answer. */
    private void deliver(CompareReport report) {
        String document = report.json().toPrettyString();
        System.out.println(json ? document : report.text());
        if (out != null) {
            try {
                Files.createDirectories(out);
                Files.writeString(out.resolve("compare.json"), document + "\n");
                Files.writeString(out.resolve("compare.svg"), report.svg());
            } catch (IOException failure) {
                throw new UncheckedIOException(
                        "cannot write the results into " + out + ": " + Tables.reason(out, failure), failure);
            }
            System.err.println("Results are in " + Text.safe(out.toString()) + ".");
        }
    }
}

package tauflow.cli.run;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.api.Internal;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.cli.pipeline.LocalPipeline;
import tauflow.cohort.Table;
import tauflow.input.Tables;
import tauflow.messaging.broker.StateFolder;
import tauflow.synthetic.SyntheticCohort;

/** Runs the synthetic widowhood cohort, from the very files that {@code generate widowhood} writes. */
@Command(name = "demo", description = "Runs a synthetic cohort of 1,059 people: what does widowhood do to memory?")
@Internal
public final class DemoCommand implements Runnable {
    @Mixin
    private final RunOptions options = new RunOptions();

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Overrides a setting, as in sensitivity=paper. May be repeated.")
    private List<String> overrides = new ArrayList<>();

    @Option(
            names = "--live",
            description = "Plays a synthetic registry's years into a server, whose dashboard stays up until Ctrl-C.")
    private boolean live;

    @Override
    public void run() {
        List<String> all = Stream.concat(overrides.stream(), Stream.of(options.overrides()))
                .toList();
        if (live) {
            LiveDemo demo = new LiveDemo(all);
            try (LocalPipeline local = options.temporaryServer()) {
                demo.play(local.services());
                System.err.println("The dashboard is at " + local.services().url() + "/ until Ctrl-C.");
                throw local.awaitFailure();
            }
        }
        Analysis analysis;
        Table table;
        try (StateFolder scratch = StateFolder.temporary()) {
            Path file = GeneratedFiles.write(SyntheticCohort.WIDOWHOOD, 1, scratch.path());
            analysis = AnalysisFile.read(file, all);
            table = Tables.read(requireNonNull(analysis.data()), "the demo cohort", analysis.rules());
        }
        System.err.println("A synthetic cohort whose true τ is -2.2. For its files, run: tauflow generate widowhood");
        options.run(analysis, () -> table);
    }
}

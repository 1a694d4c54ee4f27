package tauflow.cli.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tauflow.api.Internal;
import tauflow.causal.Sampling;
import tauflow.cli.options.Flags;
import tauflow.cli.terminal.Countdown;
import tauflow.compare.Method;
import tauflow.compare.study.Journal;
import tauflow.compare.study.Scenario;
import tauflow.compare.study.Study;

@Command(
        name = "study",
        description = "Measure each method's bias and coverage on cohorts whose truth is known.",
        showDefaultValues = true,
        sortOptions = false)
@Internal
public final class StudyCommand implements Callable<Integer> {
    @Option(
            names = "--scenario",
            paramLabel = "NAME",
            description =
                    "normal, t3, no-overlap, widowhood, widowhood-mnar, frail-dropouts, subgroups,"
                            + " survey-weights, binary, lasting, steep-effect, pressure, trial, dose, events, gaps, skewed or wavy.")
    private String scenario = "normal";

    @Option(names = "--replicates", paramLabel = "N", description = "How many cohorts.")
    private int replicates = 1000;

    @Option(
            names = "--methods",
            paramLabel = "NAME",
            split = ",",
            description =
                    "Any of BSP-GC1, BSP-GC2, BSP-EF, BSP-DP, RECOMMENDED, BP-GC, IPTW-W, IPTW-SW and TMLE. By default the paper's"
                            + " six; BSP-GC1 and BSP-EF where the scenario tests a setting; BSP-GC1 for regimes and gaps.")
    private @Nullable List<String> methods;

    @Option(
            names = "--people",
            paramLabel = "N",
            description = "People in a cohort: usually 1,000 or 1,059, and 2,000 for regimes and gaps.")
    private @Nullable Integer people;

    @Option(names = "--bootstrap", paramLabel = "N", description = "Resamples for IPTW and TMLE.")
    private int resamples = 200;

    @Option(names = "--chains", paramLabel = "N", description = "Markov chains.")
    private int chains = 1;

    @Option(names = "--burn-in", paramLabel = "N", description = "Sweeps discarded in each chain.")
    private int burnIn = 200;

    @Option(names = "--draws", paramLabel = "N", description = "Draws kept, over all chains.")
    private int draws = 200;

    @Option(names = "--thin", paramLabel = "N", description = "Sweeps between draws.")
    private int thin = 2;

    @Option(names = "--pseudo-people", paramLabel = "N", description = "Pseudo-people in each draw.")
    private int pseudoPeople = 1024;

    @Option(names = "--seed", paramLabel = "N", description = "The random seed.")
    private long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "Replicates run at once.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = {"--out", "--state"},
            paramLabel = "DIR",
            description = "Keep each replicate here, and resume from those already there. Also receives the results.")
    private @Nullable Path out;

    @Option(names = "--json", description = "Print only the JSON result.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        Scenario chosen = Scenario.named(scenario);
        Flags.between("--replicates", replicates, 2, Flags.MOST_REPEATS);
        Flags.between("--bootstrap", resamples, 2, Flags.MOST_REPEATS);
        Flags.between("--threads", threads, 1, 4096);
        int size = Flags.between("--people", people == null ? chosen.usualPeople() : people, 20, 1_000_000);
        Sampling sampling = sampling();
        List<Method> wanted = methods == null ? chosen.usualMethods() : Method.named(methods);
        Study study = new Study(chosen, size, seed, chosen.trials(wanted, sampling, resamples));
        StudyReport report;
        if (out == null) {
            System.err.println("To be able to resume this study, give it a folder with --out.");
            report = run(study, sampling, Journal.NONE);
        } else {
            try (JournalFile journal = JournalFile.open(out)) {
                report = run(study, sampling, journal);
                Files.writeString(
                        out.resolve(chosen.label() + ".json"), report.json().toPrettyString() + "\n");
            }
        }
        System.out.println(json ? report.json().toPrettyString() : report.text());
        return 0;
    }

    private StudyReport run(Study study, Sampling sampling, Journal journal) {
        Countdown countdown = new Countdown("replicates", replicates);
        List<Study.Line> lines = study.run(replicates, threads, journal, countdown::advance);
        return new StudyReport(study, replicates, sampling, resamples, lines);
    }

    private Sampling sampling() {
        return new Sampling(
                Flags.atLeast("--chains", chains, 1),
                Flags.atLeast("--burn-in", burnIn, 0),
                Flags.atLeast("--draws", draws, Math.max(2, chains)),
                Flags.atLeast("--thin", thin, 1),
                Flags.atLeast("--pseudo-people", pseudoPeople, 1),
                seed);
    }
}

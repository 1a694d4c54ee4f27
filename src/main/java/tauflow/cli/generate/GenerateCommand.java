package tauflow.cli.generate;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tauflow.api.Internal;
import tauflow.cli.options.Flags;
import tauflow.error.UsageException;
import tauflow.synthetic.SyntheticCohort;

@Command(name = "generate", description = "Write a synthetic cohort and its analysis file.")
@Internal
public final class GenerateCommand implements Runnable {
    private static final long MOST_ROWS = 20_000_000;

    @Parameters(
            paramLabel = "NAME",
            description =
                    "widowhood, widowhood-mnar, normal, t3, no-overlap, large, frail-dropouts, subgroups,"
                            + " survey-weights, binary, lasting, steep-effect, pressure, trial, dose, events, gaps, skewed or wavy.")
    private String name = "";

    @Option(names = "--people", paramLabel = "N", description = "How many people (default: the cohort's usual size).")
    private @Nullable Integer people;

    @Option(names = "--waves", paramLabel = "N", description = "How many waves, counting the baseline.")
    private @Nullable Integer waves;

    @Option(names = "--seed", paramLabel = "N", description = "The random seed (default: 1).")
    private long seed = 1;

    @Option(names = "--out", paramLabel = "DIR", description = "Where to write NAME.csv and NAME.yaml (default: here).")
    private Path out = Path.of("");

    @Option(names = "--json", description = "Print what was written as JSON.")
    private boolean json;

    @Override
    public void run() {
        SyntheticCohort kind = SyntheticCohort.named(name);
        int size = Flags.atLeast("--people", people == null ? kind.people() : people, 1);
        int length = Flags.atLeast("--waves", waves == null ? kind.waves() : waves, 2);
        if ((long) size * length > MOST_ROWS) {
            throw new UsageException("--people times --waves must be at most " + MOST_ROWS);
        }
        Path analysis = GeneratedFiles.write(kind, kind.generate(size, length, seed), out);
        Path data = analysis.resolveSibling(name + ".csv");
        if (json) {
            System.out.println(JsonNodeFactory.instance
                    .objectNode()
                    .put("analysis", analysis.toString())
                    .put("data", data.toString())
                    .put("people", size)
                    .put("waves", length)
                    .put("seed", seed)
                    .toPrettyString());
        } else {
            System.out.println("Wrote " + data + " (" + size + " people, " + length + " waves) and " + analysis + ".");
        }
    }
}

package tauflow.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.compare.Parallel;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.results.Draws;
import tauflow.summary.Estimate;

/**
 * Prints the contrasts at the last wave of many analyses, with the mean, sd and interval of each. τ's contrast has a line for each measure, and every contrast has one under its measure, outcome and regime. Arguments: a file that lists the analyses, the threads, and any settings as {@code key=value}.
 */
public final class Coverage {
    private static final List<Measure> MEASURES = List.of(Measure.SURVIVORS, Measure.ALIVE);

    private Coverage() {}

    public static void main(String[] args) throws IOException {
        List<String> files = Files.readAllLines(Path.of(args[0]));
        List<String> settings = List.of(args).subList(2, args.length);
        Parallel.forEach(files.size(), Integer.parseInt(args[1]), k -> estimate(files.get(k), settings));
    }

    private static void estimate(String file, List<String> settings) {
        Analysis analysis = AnalysisFile.read(Path.of(file), settings);
        Cohort cohort = CohortBuilder.build(Tables.read(analysis.dataFiles(), analysis.rules()), analysis.rules())
                .cohort();
        GComputation computation = new GComputation(cohort, analysis.specificationFor(cohort));
        Outline outline = computation.outline();
        Draws draws = new Draws(computation.draws());
        for (Measure measure : MEASURES) {
            draws.series().entrySet().stream()
                    .filter(series -> isContrast(series.getKey(), measure))
                    .findFirst()
                    .ifPresent(first -> print(file, measure.key(), first.getValue()));
        }
        printAll(file, outline.outcome(), draws);
        IntStream.range(0, outline.otherOutcomes().size())
                .forEach(k -> printAll(file, outline.otherOutcomes().get(k).name(), draws.ofOutcome(k)));
    }

    private static void printAll(String file, String outcome, Draws draws) {
        draws.series()
                .forEach((key, byDraw) -> MEASURES.stream()
                        .filter(measure -> isContrast(key, measure))
                        .forEach(measure -> print(file, measure.key() + " " + outcome + " " + key.regime(), byDraw)));
    }

    private static boolean isContrast(Draws.SeriesKey key, Measure measure) {
        return key.reference() != null && key.measure() == measure;
    }

    private static void print(String file, String name, List<double[]> byDraw) {
        Estimate found = Estimate.of(
                byDraw.stream().mapToDouble(byWave -> byWave[byWave.length - 1]).toArray());
        System.out.println(file + "\t" + name + "\t" + found.mean() + "\t" + found.sd() + "\t" + found.lower() + "\t"
                + found.upper());
    }
}

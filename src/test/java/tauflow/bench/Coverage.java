package tauflow.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.Measure;
import tauflow.causal.Series;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.compare.Parallel;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.summary.Estimate;

/**
 * Prints the first contrast at the last wave of many analyses: a line for each file and measure, with the mean, sd and
 * interval. Arguments: a file that lists the analyses, the threads, and any settings as {@code key=value}.
 */
public final class Coverage {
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
        List<List<Series>> draws = new GComputation(cohort, analysis.specificationFor(cohort))
                .draws().stream()
                        .map(draw -> draw.series().stream()
                                .filter(series -> series.reference() != null)
                                .toList())
                        .toList();
        for (Measure measure : List.of(Measure.SURVIVORS, Measure.ALIVE)) {
            Estimate found = Estimate.of(draws.stream()
                    .mapToDouble(all -> all.stream()
                            .filter(series -> series.measure() == measure)
                            .findFirst()
                            .orElseThrow()
                            .last())
                    .toArray());
            System.out.println(file + "\t" + measure.key() + "\t" + found.mean() + "\t" + found.sd() + "\t"
                    + found.lower() + "\t" + found.upper());
        }
    }
}

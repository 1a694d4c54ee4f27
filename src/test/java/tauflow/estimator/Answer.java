package tauflow.estimator;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.Series;
import tauflow.cohort.Cases;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.Tables;
import tauflow.summary.Estimate;

/** An analysis with its default models and short chains, and the draws that it gives. */
record Answer(GComputation plan, List<DrawResult> draws) {
    private static final String SHORT = "sampling={chains: 1, burn_in: 200, draws: 200, thin: 2, pseudo_people: 1024}";

    static Answer of(String rows, String yaml, String... settings) {
        return of(
                AnalysisFile.parse(yaml, withShortChains(settings)),
                Cases.build(rows, yaml, settings).cohort());
    }

    static Answer of(Path file, String... settings) {
        Analysis analysis = AnalysisFile.read(file, withShortChains(settings));
        return of(
                analysis,
                CohortBuilder.build(Tables.read(analysis.data(), "data", analysis.rules()), analysis.rules())
                        .cohort());
    }

    private static Answer of(Analysis analysis, Cohort cohort) {
        GComputation plan = new GComputation(cohort, analysis.specificationFor(cohort));
        return new Answer(plan, plan.draws());
    }

    private static List<String> withShortChains(String... settings) {
        return Stream.concat(Stream.of(SHORT), Stream.of(settings)).toList();
    }

    Estimate tau() {
        return Estimate.of(draws.stream().mapToDouble(DrawResult::tau).toArray());
    }

    /** @param reference null for the regime's own course */
    Estimate at(int wave, String regime, String reference, Measure measure) {
        return Estimate.of(draws.stream()
                .flatMap(draw -> draw.series().stream())
                .filter(series -> series.regime().equals(regime)
                        && Objects.equals(series.reference(), reference)
                        && series.measure() == measure)
                .map(Series::byWave)
                .mapToDouble(byWave -> byWave[wave])
                .toArray());
    }
}

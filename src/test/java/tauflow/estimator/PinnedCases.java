package tauflow.estimator;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.Tables;
import tauflow.synthetic.SyntheticCohort;

/** Small analyses that cover both kinds of question and their main settings, each with the hash of its draws. */
public final class PinnedCases {
    private static final Path FILE = Path.of("src/test/resources/pinned-draws.txt");
    private static final int PEOPLE = 400;
    private static final String BRIEF = "sampling={chains: 1, burn_in: 10, draws: 3, thin: 1, pseudo_people: 1100}";

    private PinnedCases() {}

    public static List<Case> all() {
        try (Stream<String> lines = Files.lines(FILE)) {
            return lines.filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(line -> List.of(line.split(" *\\| *")))
                    .map(cells -> new Case(cells.get(0), cells.get(1), cells.subList(2, cells.size())))
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** An analysis of the synthetic cohort with that name. */
    public record Case(String hash, String cohort, List<String> settings) {
        /** Writes the cohort and its analysis file into a folder, and reads that file with the settings. */
        public Analysis analysis(Path folder) {
            SyntheticCohort kind = SyntheticCohort.named(cohort);
            Path file = GeneratedFiles.write(kind, kind.generate(PEOPLE, kind.waves(), 1), folder);
            return AnalysisFile.read(
                    file, Stream.concat(Stream.of(BRIEF), settings.stream()).toList());
        }

        public GComputation computation(Path folder) {
            Analysis analysis = analysis(folder);
            Cohort people = CohortBuilder.build(
                            Tables.read(analysis.data(), cohort, analysis.rules()), analysis.rules())
                    .cohort();
            return new GComputation(people, analysis.specificationFor(people));
        }

        @Override
        public String toString() {
            return cohort + " " + settings;
        }
    }
}

package tauflow.service.ingest;

import java.util.List;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.analysis.FlowJson;
import tauflow.avro.AnalysisEvent;
import tauflow.causal.Plan;
import tauflow.cohort.Intake;
import tauflow.cohort.Table;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.TableBytes;
import tauflow.messaging.Records;
import tauflow.messaging.Shelf;
import tauflow.results.Description;

/** An analysis with its data, read and checked in full: nothing that can be refused is left for later. */
public record Submission(Analysis analysis, Blob source, Blob cohort, Blob description) {
    /**
     * Applies the rules, and plans the analysis.
     *
     * @throws UsageException if a setting cannot work with the data
     * @throws DataException if the data are at fault
     */
    public static Submission of(Analysis analysis, Table table) {
        Intake intake = CohortBuilder.build(table, analysis.rules());
        Plan plan = new Plan(intake.cohort(), analysis.specification());
        Blob cohort = Blob.of(Records.encode(intake.cohort()));
        List<String> warnings = Stream.concat(intake.warnings().stream(), plan.warnings().stream())
                .toList();
        Description description = new Description(
                FlowJson.of(intake.flow()),
                plan.outline(),
                warnings,
                cohort.label(),
                analysis.specification().model().revision());
        return new Submission(analysis, Blob.of(TableBytes.encode(table)), cohort, Blob.of(description.toBytes()));
    }

    /** Whether it would give the very results of an earlier submission. */
    boolean sameAnalysisAs(AnalysisEvent earlier) {
        return earlier.getSettings().equals(analysis.toJson())
                && earlier.getDescription().equals(description.label());
    }

    /** Bytes, and the hash that names them. */
    public record Blob(String label, byte[] bytes) {
        static Blob of(byte[] bytes) {
            return new Blob(Shelf.labelOf(bytes), bytes);
        }
    }
}

package tauflow.service.ingest;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.cohort.Intake;
import tauflow.cohort.Table;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.error.DataException;
import tauflow.error.OutOfMemory;
import tauflow.error.UsageException;
import tauflow.estimator.GComputation;
import tauflow.input.TableBytes;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Records;
import tauflow.messaging.TextLimits;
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
        return of(analysis, () -> table);
    }

    /** The same, for a table that has yet to be read or merged. */
    static Submission of(Analysis analysis, Supplier<Table> table) {
        return OutOfMemory.refusing(() -> plan(analysis, table.get()));
    }

    /** For an analysis whose rows are stored with its shared dataset. */
    static Submission ofShared(Analysis analysis, Intake intake, List<String> ofDataset) {
        return plan(
                analysis,
                new Intake(
                        intake.cohort(),
                        intake.flow(),
                        Stream.concat(ofDataset.stream(), intake.warnings().stream())
                                .toList()),
                () -> Blob.NONE);
    }

    private static Submission plan(Analysis analysis, Table table) {
        return plan(analysis, CohortBuilder.build(table, analysis.rules()), () -> Blob.of(TableBytes.encode(table)));
    }

    private static Submission plan(Analysis analysis, Intake intake, Supplier<Blob> source) {
        GComputation computation = new GComputation(intake.cohort(), analysis.specificationFor(intake.cohort()));
        Blob cohort = Blob.of(Records.encode(intake.cohort()));
        List<String> warnings = Stream.concat(intake.warnings().stream(), computation.warnings().stream())
                .toList();
        Description description = new Description(
                intake.flow(),
                computation.outline(),
                TextLimits.warnings(warnings),
                cohort.label(),
                computation.specification().model().revision(),
                computation.preset());
        return new Submission(
                analysis.settledAs(computation.specification()), source.get(), cohort, Blob.of(description.toBytes()));
    }

    Optional<Description> described() {
        return description.label().isEmpty()
                ? Optional.empty()
                : Optional.of(Description.fromBytes(description.bytes()));
    }

    /** Bytes, and the hash that names them. */
    public record Blob(String label, byte[] bytes) {
        /** In place of a cohort or a description, where the rows make none. */
        static final Blob NONE = new Blob("", new byte[0]);

        static Blob of(byte[] bytes) {
            return new Blob(BlobStore.labelOf(bytes), bytes);
        }
    }
}

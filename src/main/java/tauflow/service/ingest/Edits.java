package tauflow.service.ingest;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.avro.Revision;
import tauflow.avro.Undo;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.merge.ForgottenPeople;
import tauflow.cohort.merge.RowChanges;
import tauflow.cohort.merge.TableUpdates;
import tauflow.cohort.merge.UpdateChecks;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.input.TableBytes;
import tauflow.service.board.Action;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;

/** The four ways to change a dataset. Each is a function of the dataset, so it can be tried again on a later position. */
final class Edits {
    private Edits() {}

    /** Replaces the settings and the rows. */
    static Edit submit(Dataset dataset, Submission sent, Origin origin, Edit.Start start) {
        dataset.requireSameDataset(null);
        Submission result = withoutForgotten(dataset, sent);
        Optional<Table> before = dataset.ifIntact(dataset::rows);
        RowChanges rows = before.map(table -> BlobLabels.holds(dataset.label(Revision::getSource), result.source())
                        ? RowChanges.whole(0, 0)
                        : RowChanges.byKey(
                                table, table(result), result.analysis().rules().columns()))
                .orElseGet(() ->
                        RowChanges.whole(result.described().orElseThrow().flow().rows(), 0));
        boolean sameSettings = dataset.exists() && result.analysis().hasSettings(dataset.label(Revision::getSettings));
        return new Edit(
                Action.SUBMIT,
                origin,
                result,
                rows,
                sameSettings ? start : Edit.Start.NOW,
                sameSettings && rows.none() ? dataset.undo() : dataset.undoOfNext(origin.file()),
                null,
                rows.touched().isEmpty()
                        ? List.of()
                        : UpdateChecks.warnings(
                                table(result), rows, result.analysis().rules()));
    }

    private static Submission withoutForgotten(Dataset dataset, Submission sent) {
        Roles roles = sent.analysis().rules().columns();
        if (dataset.label(Revision::getForgotten).isEmpty()) {
            return sent;
        }
        if (roles.id().equals(Roles.ROW)) {
            throw new UsageException(
                    "People were forgotten from this analysis, and without columns.id their rows cannot be kept out. Name the id column.");
        }
        Table all = table(sent);
        Table kept = dataset.forgotten().removeFrom(all, all, roles);
        // The summary carries this warning, as it is not the answer that the file itself gives.
        List<String> warnings = Stream.concat(
                        kept.warnings().stream(), Stream.of(ForgottenPeople.leftOut(all.rows() - kept.rows())))
                .toList();
        return kept.rows() == all.rows() ? sent : Submission.of(sent.analysis(), kept.with(kept.fields(), warnings));
    }

    /** Merges a new wave, new people or corrected rows. */
    static Edit addRows(Dataset dataset, Function<Analysis, List<Table>> reader, Origin origin, boolean allowBlanks) {
        if (dataset.head().latest().shared()) {
            throw new UsageException(
                    dataset.id().name() + " follows a shared dataset, so its rows go there: tauflow dataset put "
                            + dataset.head().latest().dataset() + " TABLE FILE");
        }
        Analysis analysis = dataset.analysis();
        Table before = dataset.rows();
        List<Table> sent = reader.apply(analysis);
        ForgottenPeople forgotten = dataset.forgotten();
        List<Table> update = sent.stream()
                .map(file -> forgotten.removeFrom(file, before, analysis.rules().columns()))
                .toList();
        int kept = update.stream().mapToInt(Table::rows).sum();
        int leftOut = sent.stream().mapToInt(Table::rows).sum() - kept;
        Table after = kept == 0 && leftOut > 0 ? before : TableUpdates.merge(before, update, analysis.rules());
        RowChanges rows = RowChanges.inPlace(before, after);
        if (!allowBlanks) {
            UpdateChecks.refuseBlankColumns(update, rows);
        }
        Submission result = Submission.of(analysis, after);
        List<String> warnings = new ArrayList<>(UpdateChecks.warnings(after, rows, analysis.rules()));
        if (leftOut > 0) {
            warnings.add(ForgottenPeople.leftOut(leftOut));
        }
        return new Edit(
                Action.ADD_WAVE,
                origin,
                result,
                rows,
                Edit.Start.WHEN_DUE,
                rows.none() ? dataset.undo() : dataset.undoOfNext(origin.file()),
                null,
                warnings);
    }

    /** Brings back the settings and rows from before the last upload. */
    static Edit undo(Dataset dataset, Registry registry, String sender, OptionalInt expected) {
        Version started = dataset.head().started();
        Undo undo = dataset.undo()
                .orElseThrow(
                        () -> new ConflictException(
                                dataset.id().name()
                                        + " has no upload to take back: undo reaches only the last one, once, and never the first. Submit the right file, or delete the analysis."));
        if (expected.isPresent() && expected.getAsInt() != undo.getPosition()) {
            throw new ConflictException(
                    "another upload has come since that one, and nothing was taken back. Look again at what the last one is.");
        }
        Analysis analysis = analysisOf(undo, dataset, registry);
        Table earlier = dataset.table(undo.getSource());
        // A running version that has the mistaken rows must not become the answer.
        boolean mistaken = started != null && started.position() >= undo.getPosition();
        return new Edit(
                Action.UNDO,
                new Origin(undo.getFile(), sender),
                Submission.of(analysis, earlier),
                RowChanges.byKey(dataset.rows(), earlier, analysis.rules().columns()),
                mistaken ? Edit.Start.NOW : Edit.Start.NEXT,
                Optional.empty(),
                null,
                List.of());
    }

    /** Removes people from the rows, and from those that undo would bring back. */
    static Edit forget(Dataset dataset, Registry registry, List<String> typed, String sender, boolean allowAbsent) {
        Analysis analysis = dataset.analysis();
        Roles roles = requireIds(analysis);
        Table before = dataset.rows();
        Optional<Table> undoRows = dataset.undo().map(undo -> dataset.table(undo.getSource()));
        Roles undoRoles = dataset.undo()
                .map(undo -> analysisOf(undo, dataset, registry).rules().columns())
                .orElse(roles);
        // Rows that name people by other columns cannot be searched for these ids, so they go whole.
        boolean keepsUndo = undoRows.isPresent() && undoRoles.ids().equals(roles.ids());
        Set<String> known = new HashSet<>(ForgottenPeople.idsIn(before, roles));
        undoRows.filter(table -> keepsUndo).ifPresent(table -> known.addAll(ForgottenPeople.idsIn(table, roles)));

        ForgottenPeople forgotten = dataset.forgotten();
        List<String> ids = typed.stream()
                .map(id -> ForgottenPeople.identity(id, roles.ids().size()))
                .toList();
        if (!allowAbsent) {
            forgotten.requireKnown(ids, known, roles.ids());
        }
        ids.forEach(forgotten::add);
        Table after = forgotten.removeFrom(before, before, roles);
        List<String> warnings = new ArrayList<>();
        Submission.Blob undoBlob = undoRows.filter(table -> keepsUndo)
                .map(table -> Submission.Blob.of(TableBytes.encode(forgotten.removeFrom(table, table, roles))))
                .orElse(null);
        return new Edit(
                Action.FORGET,
                new Origin("", sender),
                planIfPossible(analysis, after, warnings),
                RowChanges.whole(0, before.rows() - after.rows()),
                Edit.Start.NOW,
                dataset.undo().filter(undo -> keepsUndo),
                new Edit.Erasure(Submission.Blob.of(forgotten.toBytes()), undoBlob),
                warnings);
    }

    /** A withdrawal of consent cannot be refused because too little would be left to analyse. */
    private static Submission planIfPossible(Analysis analysis, Table rows, List<String> warnings) {
        try {
            return Submission.of(analysis, rows);
        } catch (DataException | UsageException refused) {
            warnings.add(
                    "The rows that are left cannot be analysed, so the new version fails. " + refused.getMessage());
            return new Submission(
                    analysis, Submission.Blob.of(TableBytes.encode(rows)), Submission.Blob.NONE, Submission.Blob.NONE);
        }
    }

    private static Roles requireIds(Analysis analysis) {
        if (analysis.rules().columns().id().equals(Roles.ROW)) {
            throw new DataException(
                    "The analysis has no id column, so nobody can be found in it. Delete it, and submit the file without their rows.");
        }
        return analysis.rules().columns();
    }

    private static Analysis analysisOf(Undo undo, Dataset dataset, Registry registry) {
        return registry.find(dataset.id().version(undo.getVersion()))
                .orElseThrow(() ->
                        new NoSuchAnalysisException(Text.quote(dataset.id().name())))
                .analysis();
    }

    private static Table table(Submission submission) {
        return TableBytes.decode(submission.source().bytes());
    }
}

package tauflow.draft;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Flow;
import tauflow.cohort.Intake;
import tauflow.cohort.Table;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.cohort.merge.TableJoin;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;

/** An analysis, read and planned on its whole data as a run would, with nothing sampled. */
@Internal
public record Checked(Flow flow, Outline outline, List<String> warnings) {
    /** The override that sets aside a draft's open questions. */
    public static final String AS_IT_STANDS = "unsettled=";

    /** A refusal first gives {@code beforeRefusal} the warnings so far, as only they explain a mistyped code. */
    public static Checked of(Analysis analysis, Table table, Consumer<String> beforeRefusal) {
        Intake intake = CohortBuilder.build(table, analysis.rules());
        List<String> warnings = new ArrayList<>(intake.warnings());
        try {
            GComputation computation = new GComputation(intake.cohort(), analysis.specificationFor(intake.cohort()));
            warnings.addAll(computation.warnings());
            return new Checked(intake.flow(), computation.outline(), warnings);
        } catch (DataException | UsageException refusal) {
            warnings.forEach(beforeRefusal);
            throw refusal;
        }
    }

    /** Of an analysis file's text, whatever it leaves unsettled. */
    public static Checked of(String text, List<DataTables.Source> sources) {
        Analysis analysis = AnalysisFile.parse(text, List.of(AS_IT_STANDS));
        CohortRules rules = analysis.rules();
        List<Table> tables = sources.stream()
                .map(source -> Tables.read(source.file(), source.name(), rules))
                .toList();
        return of(analysis, TableJoin.of(tables, rules), warning -> {});
    }
}

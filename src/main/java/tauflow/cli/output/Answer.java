package tauflow.cli.output;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import tauflow.cli.terminal.Terminal;
import tauflow.cohort.Text;
import tauflow.report.tables.EffectTables;
import tauflow.report.tables.StrataTables;
import tauflow.report.tables.Tabulation;
import tauflow.results.AnalysisSummary;
import tauflow.results.Findings;
import tauflow.results.SensitivityResults;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/** A complete summary as the terminal shows it: the answer in words, the tables that τ rests on, and the warnings. */
final class Answer {
    private final SummaryView result;
    private final List<String> lines = new ArrayList<>();

    private Answer(SummaryView result) {
        this.result = result;
    }

    static String of(AnalysisSummary summary) {
        Answer answer = new Answer(new SummaryView(summary));
        answer.findings();
        for (SummaryView outcome : answer.result.otherOutcomes()) {
            Answer other = new Answer(outcome);
            other.findings();
            answer.lines.add("\nAlso for " + Text.safe(outcome.outcome()) + "\n");
            answer.lines.addAll(other.lines);
        }
        answer.sampling();
        summary.warnings().forEach(warning -> answer.prose("Warning: " + warning, "  "));
        return String.join("\n", answer.lines);
    }

    private void findings() {
        prose(requireNonNull(result.findings().answer()), "");
        effects();
        new StrataTables(result).bothForms().ifPresent(both -> {
            lines.add("");
            prose(both, "");
        });
        subgroups();
        sensitivity();
    }

    private void effects() {
        EffectTables tables = new EffectTables(result, false);
        Stream.of(tables.regimes(), tables.contrast(tables.contrasts().get(0)), tables.otherContrasts())
                .forEach(this::add);
        if (result.comparison().averaged()) {
            add(tables.tauByWave());
            add(tables.peopleByWave());
        }
    }

    private void subgroups() {
        Tabulation table = new Tabulation("τ within subgroups", 1, "Subgroup", "People", "τ (95% interval)");
        for (Findings.Subgrouping column : result.findings().subgroups()) {
            String name = Text.brief(result.cohort().label(column.column())) + ": ";
            for (Findings.Level level : column.levels()) {
                table.row(name + Text.brief(level.level()), Integer.toString(level.people()), figures(level.tau()));
            }
            for (Findings.LevelDifference pair : column.differences()) {
                table.row(
                        "  " + Text.brief(pair.level()) + " less " + Text.brief(pair.reference()),
                        "",
                        figures(pair.difference()));
            }
        }
        add(table);
    }

    private void sensitivity() {
        SensitivityResults analysis = result.findings().sensitivityAnalysis();
        if (analysis == null) {
            return;
        }
        if (analysis.note() == null) {
            Tabulation table = new Tabulation("Sensitivity analysis", 1, "Sensitivity parameters", "τ (95% interval)");
            analysis.table().forEach(row -> table.row(row.scenario(), figures(row.tau())));
            add(table);
        }
        lines.add("");
        analysis.curves().forEach(curve -> prose(curve.sentence(), "  "));
        if (analysis.dropoutByExposure() != null) {
            analysis.dropoutByExposure().curves().forEach(curve -> prose(curve.sentence(), "  "));
        }
    }

    private void sampling() {
        AnalysisSummary.ModelCounts models = requireNonNull(result.summary().models());
        lines.add("");
        prose(
                String.format(
                        Locale.ROOT,
                        "%,d draws: R-hat %s, effective size %s, Monte Carlo error %s. Models: %d fitted, %d reused.",
                        result.summary().status().draws(),
                        Sentences.fixed(result.diagnostics().rhat(), 3),
                        Sentences.fixed(result.diagnostics().essBulk(), 0),
                        Sentences.fixed(result.diagnostics().mcse(), result.decimals() + 1),
                        models.fitted(),
                        models.reused()),
                "");
    }

    private void add(Tabulation table) {
        if (!table.rows().isEmpty()) {
            lines.add("\n" + FlowText.captioned(table).stripTrailing());
        }
    }

    private void prose(String text, String indent) {
        lines.add(Terminal.wrap(Text.safe(text), indent));
    }

    private String figures(Estimate estimate) {
        return Sentences.estimate(estimate, result.decimals());
    }
}

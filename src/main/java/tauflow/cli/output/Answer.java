package tauflow.cli.output;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import tauflow.cli.terminal.Terminal;
import tauflow.cli.terminal.TextTable;
import tauflow.cohort.Text;
import tauflow.report.tables.RegimeTables;
import tauflow.report.tables.StrataTables;
import tauflow.results.AnalysisSummary;
import tauflow.results.Findings;
import tauflow.results.SensitivityResults;
import tauflow.results.Sentences;
import tauflow.summary.Estimate;

/** A complete summary as the terminal shows it: the answer in a sentence, the waves, and the warnings. */
final class Answer {
    private final AnalysisSummary summary;
    private final Findings findings;
    private final Findings.Tau tau;
    private final int decimals;
    private final List<String> lines = new ArrayList<>();

    private Answer(AnalysisSummary summary) {
        this.summary = summary;
        findings = summary.findings();
        tau = requireNonNull(findings.tau());
        decimals = Sentences.decimals(tau.estimate().sd());
    }

    static String of(AnalysisSummary summary) {
        Answer answer = new Answer(summary);
        answer.prose(requireNonNull(summary.findings().answer()), "");
        if (summary.findings().regimes().isEmpty()) {
            answer.waves();
        } else {
            answer.regimes();
        }
        new StrataTables(summary.findings()).bothForms().ifPresent(both -> {
            answer.lines.add("");
            answer.prose(both, "");
        });
        answer.subgroups();
        answer.sensitivity();
        answer.sampling();
        summary.warnings().forEach(warning -> answer.prose("Warning: " + warning, "  "));
        return String.join("\n", answer.lines);
    }

    private void regimes() {
        RegimeTables tables = new RegimeTables(summary);
        Stream.of(tables.regimes(false), tables.contrast(findings.contrasts().get(0)), tables.otherContrasts())
                .filter(table -> !table.rows().isEmpty())
                .forEach(table -> lines.add("\n" + FlowText.captioned(table).stripTrailing()));
    }

    private void waves() {
        TextTable table = new TextTable(1);
        table.add("", "People", "", "", "Mean if", "Mean if", "Alive if", "Alive if");
        table.add("Wave", "exposed", "Effect", "95% interval", "exposed", "not", "exposed", "not");
        for (Findings.WaveEffect wave : findings.waves()) {
            table.add(
                    Sentences.wave(wave.wave(), wave.label()),
                    Integer.toString(wave.exposed()),
                    mean(wave.effect()),
                    interval(wave.effect()),
                    mean(wave.meanExposed()),
                    mean(wave.meanUnexposed()),
                    Sentences.fixed(wave.survivalExposed().mean(), 3),
                    Sentences.fixed(wave.survivalUnexposed().mean(), 3));
        }
        table.add(
                "All (τ)",
                "",
                mean(tau.estimate()),
                interval(tau.estimate()),
                mean(requireNonNull(findings.meanExposed())),
                mean(requireNonNull(findings.meanUnexposed())),
                "",
                "");
        add(table);
    }

    private void subgroups() {
        if (findings.subgroups().isEmpty()) {
            return;
        }
        TextTable table = new TextTable(1);
        table.add("Subgroup", "People", "τ", "95% interval");
        for (Findings.Subgrouping column : findings.subgroups()) {
            String name = Text.brief(requireNonNull(summary.cohort()).label(column.column())) + ": ";
            column.levels()
                    .forEach(level -> table.add(
                            name + Text.brief(level.level()),
                            Integer.toString(level.people()),
                            mean(level.tau()),
                            interval(level.tau())));
            column.differences()
                    .forEach(pair -> table.add(
                            "  " + Text.brief(pair.level()) + " less " + Text.brief(pair.reference()),
                            "",
                            mean(pair.difference()),
                            interval(pair.difference())));
        }
        add(table);
    }

    private void sensitivity() {
        SensitivityResults analysis = findings.sensitivityAnalysis();
        if (analysis == null) {
            return;
        }
        if (analysis.note() == null) {
            TextTable table = new TextTable(1);
            table.add("Sensitivity parameters", "τ", "95% interval");
            analysis.table().forEach(row -> table.add(row.scenario(), mean(row.tau()), interval(row.tau())));
            add(table);
        }
        lines.add("");
        analysis.curves().forEach(curve -> prose(curve.sentence(), "  "));
    }

    private void sampling() {
        AnalysisSummary.ModelCounts models = requireNonNull(summary.models());
        lines.add("");
        prose(
                String.format(
                        Locale.ROOT,
                        "%,d draws: R-hat %s, effective size %s, Monte Carlo error %s. Models: %d fitted, %d reused.",
                        summary.status().draws(),
                        Sentences.fixed(tau.diagnostics().rhat(), 3),
                        Sentences.fixed(tau.diagnostics().essBulk(), 0),
                        Sentences.fixed(tau.diagnostics().mcse(), decimals + 1),
                        models.fitted(),
                        models.reused()),
                "");
    }

    private void add(TextTable table) {
        lines.add("");
        table.lines().forEach(line -> lines.add(line.stripTrailing()));
    }

    private void prose(String text, String indent) {
        lines.add(Terminal.wrap(Text.safe(text), indent));
    }

    private String mean(Estimate estimate) {
        return Sentences.fixed(estimate.mean(), decimals);
    }

    private String interval(Estimate estimate) {
        return Sentences.interval(estimate, decimals);
    }
}

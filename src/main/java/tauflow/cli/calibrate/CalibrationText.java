package tauflow.cli.calibrate;

import java.util.ArrayList;
import java.util.List;
import tauflow.calibrate.CalibrationResult;
import tauflow.cli.terminal.Terminal;
import tauflow.cli.terminal.TextTable;
import tauflow.cohort.Text;
import tauflow.compare.Interval;
import tauflow.compare.plot.TextForest;
import tauflow.report.CalibrationWords;
import tauflow.report.tables.Tabulation;
import tauflow.results.Sentences;

/** A calibration for the terminal. The verdict comes last, so that it stays on screen. */
final class CalibrationText {
    private static final int MOST_DRAWN = 20;

    private CalibrationText() {}

    static String of(CalibrationResult result) {
        CalibrationWords words = new CalibrationWords(result);
        List<String> blocks = new ArrayList<>(List.of(prose(result.exposure())));
        for (CalibrationResult.Test test : result.tests()) {
            blocks.add(prose(Sentences.capital(test.name()) + ". " + words.effect(test)));
            blocks.add(plot(test));
        }
        Tabulation table = words.table();
        blocks.add(
                table.caption() + ":\n" + String.join("\n", TextTable.of(table).lines()));
        words.notes().forEach(note -> blocks.add(prose(note)));
        result.warnings().forEach(warning -> blocks.add(prose("Warning: " + warning)));
        blocks.add(prose(words.verdict()));
        return String.join("\n\n", blocks);
    }

    /** Each interval less the truth, so that the plot's line at zero is the truth. */
    private static String plot(CalibrationResult.Test test) {
        double truth = test.truth();
        List<Interval> errors = test.estimates().stream()
                .limit(MOST_DRAWN)
                .map(one -> new Interval(one.mean() - truth, one.lower() - truth, one.upper() - truth))
                .toList();
        TextForest plot = new TextForest(errors);
        List<String> lines = new ArrayList<>();
        for (Interval error : errors) {
            lines.add((plot.bar(error) + (error.lower() > 0 || error.upper() < 0 ? "  misses" : "")).stripTrailing());
        }
        lines.add(plot.rule());
        lines.add(plot.labels());
        lines.add("   Estimate and 95% interval less the truth"
                + (errors.size() < test.estimates().size() ? ", in the first " + MOST_DRAWN + " replicates" : ""));
        return String.join("\n", lines);
    }

    private static String prose(String text) {
        return Terminal.wrap(Text.safe(text), "");
    }
}

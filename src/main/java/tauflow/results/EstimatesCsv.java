package tauflow.results;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.summary.Estimate;

/** Writes {@code estimates.csv}. */
@Internal
public final class EstimatesCsv {
    private static final List<String> HEADER =
            List.of("outcome,regime,reference,measure,wave,group,scenario,mean,sd,median,lower,upper".split(","));
    /** Where a spreadsheet may start a formula. Some split at semicolons. An apostrophe is escaped too, so that escaping can be undone. */
    private static final Pattern FORMULA = Pattern.compile("(?:^|(?<=;))(?=[\\s\\p{Z}\"]*[-=+@'])");

    private static final Pattern NUMBER = Pattern.compile("-[0-9]+(\\.[0-9]+)?");

    private EstimatesCsv() {}

    /** Of a summary that has estimates. */
    public static byte[] of(AnalysisSummary summary) {
        Map<EstimateTable.Key, Estimate> rows =
                new SummaryView(summary).estimates().rows();
        return Csv.of(HEADER, rows.entrySet().stream().map(row -> cells(row.getKey(), row.getValue())));
    }

    private static List<String> cells(EstimateTable.Key key, Estimate estimate) {
        return List.of(
                text(key.subject().outcome()),
                text(key.subject().regime()),
                text(key.subject().reference()),
                key.measure().key(),
                Objects.toString(key.wave(), ""),
                text(key.group()),
                text(key.scenario()),
                Csv.number(estimate.mean()),
                Csv.number(estimate.sd()),
                Csv.number(estimate.median()),
                Csv.number(estimate.lower()),
                Csv.number(estimate.upper()));
    }

    private static String text(@Nullable String words) {
        String safe = Text.safe(requireNonNullElse(words, ""));
        return NUMBER.matcher(safe).matches() ? safe : FORMULA.matcher(safe).replaceAll("'");
    }
}

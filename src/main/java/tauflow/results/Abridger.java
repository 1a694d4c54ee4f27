package tauflow.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import tauflow.cohort.Limits;
import tauflow.results.RegimeResults.Measures;
import tauflow.summary.Estimate;

/** Shortens a summary until it fits in a record, giving up first what is missed least. The last wave stays whole. */
final class Abridger {
    /** Leaves room in a Kafka record of 1 MiB. */
    private static final int LONGEST = 900_000;

    private static final MathContext FIGURES = new MathContext(5);

    private Abridger() {}

    static String fit(AnalysisSummary whole, Function<AnalysisSummary, String> write) {
        String text = write.apply(whole);
        List<Cut> cuts = cuts();
        Findings findings = whole.findings();
        Set<String> warnings = new LinkedHashSet<>(whole.warnings());
        for (int k = 0; k < cuts.size() && text.getBytes(UTF_8).length > LONGEST; k++) {
            Findings fewer = cuts.get(k).apply().apply(findings);
            if (!fewer.equals(findings)) {
                findings = fewer;
                warnings.add(cuts.get(k).warning());
                text = write.apply(whole.with(findings, List.copyOf(warnings)));
            }
        }
        return text;
    }

    private static List<Cut> cuts() {
        List<Cut> cuts = new ArrayList<>(List.of(
                new Cut(
                        "regimes and contrasts have five significant figures before the last wave, to fit in a record; draws.csv has every digit",
                        findings -> findings.withSeries(Abridger::rounded, support -> support)),
                new Cut(
                        "checks.predictors is left out, as it would not fit in a record",
                        findings -> withoutChecks(findings, false))));
        Cut thin = new Cut(
                "regimes and contrasts skip some waves, as all would not fit in a record; draws.csv has every wave",
                findings -> findings.withSeries(Abridger::everyOther, Abridger::everyOther));
        cuts.add(thin);
        cuts.add(new Cut(
                "checks.natural_course is left out, as it would not fit in a record",
                findings -> withoutChecks(findings, true)));
        for (int apart = 2; apart < Limits.WAVES; apart *= 2) {
            cuts.add(thin);
        }
        return cuts;
    }

    private static Findings withoutChecks(Findings findings, boolean naturalCourseToo) {
        CheckResults all = findings.checks();
        return all == null
                ? findings
                : findings.with(
                        findings.tau(),
                        new CheckResults(
                                all.convergence(),
                                all.overlap(),
                                naturalCourseToo ? List.of() : all.naturalCourse(),
                                all.residuals(),
                                List.of()));
    }

    private static <T> List<T> everyOther(List<T> waves) {
        return IntStream.range(0, waves.size())
                .filter(k -> (waves.size() - k) % 2 == 1)
                .mapToObj(waves::get)
                .toList();
    }

    private static List<Measures> rounded(List<Measures> waves) {
        List<Measures> rounded = new ArrayList<>(waves);
        for (int k = 0; k < waves.size() - 1; k++) {
            Map<String, Estimate> estimates = new LinkedHashMap<>(waves.get(k).estimates());
            estimates.replaceAll((key, e) -> new Estimate(
                    round(e.mean()), round(e.sd()), round(e.median()), round(e.lower()), round(e.upper())));
            rounded.set(k, new Measures(waves.get(k).wave(), waves.get(k).label(), estimates));
        }
        return rounded;
    }

    private static double round(double value) {
        return Double.isFinite(value) ? new BigDecimal(value, FIGURES).doubleValue() : value;
    }

    private record Cut(String warning, UnaryOperator<Findings> apply) {}
}

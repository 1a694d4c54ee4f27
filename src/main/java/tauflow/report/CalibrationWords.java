package tauflow.report;

import java.util.List;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.calibrate.CalibrationResult;
import tauflow.calibrate.Verdict;
import tauflow.causal.Sampling;
import tauflow.compare.study.Performance;
import tauflow.report.tables.Tabulation;
import tauflow.results.Sentences;

/** A calibration in sentences and a table, for the terminal and the page alike. */
@Internal
public record CalibrationWords(CalibrationResult result) {
    /** The verdict, and what to do about it. */
    public String verdict() {
        List<String> tests = result.tests().stream()
                .filter(test -> test.verdict() == result.verdict())
                .map(test -> "with " + (test.truth() == 0 ? "" : "a ") + test.name() + ", the bias is "
                        + Sentences.fixed(test.biasInSds().value(), 2) + " posterior sds and "
                        + Math.round(test.performance().coverage().value()
                                * test.estimates().size()) + " of "
                        + test.estimates().size() + " intervals cover the truth")
                .toList();
        String advice = switch (result.verdict()) {
            case PASSES -> "That does not prove that your estimate is causal.";
            case TOO_FEW_REPLICATES ->
                "Run it again with more, as with --replicates " + Math.max(20, 3 * result.replicates()) + ".";
            case FAILS ->
                "These settings are systematically off on this cohort, so do not rely on their estimate. Try others, such as"
                        + " model.preset: recommended with no model.history, or model.pool_waves: false. Longer chains show whether short ones are the cause.";
        };
        return Sentences.capital(result.verdict().label()) + ": " + String.join("; ", tests) + ". " + advice;
    }

    /** What a test did, and its truth. */
    public String effect(CalibrationResult.Test test) {
        return test.effect() + " So " + test.quantity() + " is " + truth(test) + ".";
    }

    public Tabulation table() {
        List<CalibrationResult.Test> tests = result.tests();
        Tabulation table = new Tabulation(
                "Bias and coverage, with Monte Carlo standard errors or 95% limits in brackets",
                1,
                Stream.concat(Stream.of("Test"), tests.stream().map(CalibrationResult.Test::name))
                        .toArray(String[]::new));
        List<String> names = List.of(
                "Truth",
                "Bias",
                "Bias in posterior sds",
                "Coverage of 95% intervals",
                "Mean posterior sd",
                "Sd of the estimates",
                "Verdict");
        for (int k = 0; k < names.size(); k++) {
            int row = k;
            table.row(Stream.concat(
                            Stream.of(names.get(row)),
                            tests.stream().map(test -> cells(test).get(row)))
                    .toArray(String[]::new));
        }
        return table;
    }

    /** How it was done and judged, and what it cannot show. */
    public List<String> notes() {
        String confounding = "With no adjustment at all, the bias with no effect would be about "
                + Sentences.fixed(result.confounding(), 1) + " posterior sds.";
        return Stream.concat(Stream.of(confounding, Verdict.RULE, sampling()), result.notes().stream())
                .toList();
    }

    /** Enough for a test's estimates and their errors. */
    public static int decimals(CalibrationResult.Test test) {
        return Sentences.decimals(test.performance().posteriorSd());
    }

    private String sampling() {
        Sampling sampling = result.sampling();
        return "Each of the " + result.replicates() + " replicates was sampled with chains: " + sampling.chains()
                + ", burn_in: " + amount(Sampling.Amount.BURN_IN, sampling.burnIn())
                + ", draws: " + amount(Sampling.Amount.DRAWS, sampling.draws())
                + ", thin: " + sampling.thin()
                + " and pseudo_people: " + amount(Sampling.Amount.PSEUDO_PEOPLE, sampling.pseudoPeople())
                + ", from seed " + sampling.seed()
                + ", whatever the analysis file's own sampling. To change one, add a flag such as --set sampling.burn_in=1000.";
    }

    private String amount(Sampling.Amount amount, int value) {
        return result.sampling().finds(amount) ? "auto" : Integer.toString(value);
    }

    private static List<String> cells(CalibrationResult.Test test) {
        Performance performance = test.performance();
        return List.of(
                truth(test),
                withError(performance.bias(), decimals(test)),
                withError(test.biasInSds(), 2),
                Sentences.fixed(100 * performance.coverage().value(), 0) + "% ("
                        + Sentences.fixed(100 * test.coverageLower(), 0) + " to "
                        + Sentences.fixed(100 * test.coverageUpper(), 0) + ")",
                Sentences.fixed(performance.posteriorSd(), decimals(test)),
                withError(performance.esd(), decimals(test)),
                test.verdict().label());
    }

    private static String truth(CalibrationResult.Test test) {
        return test.truth() == 0 ? "0" : Sentences.fixed(test.truth(), decimals(test));
    }

    private static String withError(Performance.Measure measure, int decimals) {
        return Sentences.fixed(measure.value(), decimals) + " (" + Sentences.fixed(measure.error(), decimals) + ")";
    }
}

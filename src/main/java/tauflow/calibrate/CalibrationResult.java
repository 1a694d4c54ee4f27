package tauflow.calibrate;

import java.util.List;
import tauflow.api.Internal;
import tauflow.causal.Sampling;
import tauflow.compare.Interval;
import tauflow.compare.study.Performance;

/**
 * {@code calibration.json}. It holds nothing about one person.
 *
 * @param fingerprint names the data, settings and models that were tested
 * @param verdict the worst of the tests'
 * @param sampling of each run, with the seed from which all of theirs come
 * @param exposure how the exposure was invented, and what was compared, in words
 * @param confounding the bias with no adjustment and no effect, in that test's posterior sds
 */
@Internal
public record CalibrationResult(
        String name,
        String fingerprint,
        Verdict verdict,
        int replicates,
        Sampling sampling,
        String exposure,
        double confounding,
        List<Test> tests,
        List<String> warnings,
        List<String> notes) {

    /**
     * The replicates under one effect.
     *
     * @param effect what the exposure does, in words
     * @param biasInSds in mean posterior sds
     * @param coverageLower with the next, the exact 95% interval of the coverage, whose standard error is 0 at 100%
     * @param estimates of the replicates that gave one
     */
    @Internal
    public record Test(
            String name,
            String effect,
            String quantity,
            double truth,
            Verdict verdict,
            Performance performance,
            Performance.Measure biasInSds,
            double coverageLower,
            double coverageUpper,
            List<Interval> estimates) {}
}

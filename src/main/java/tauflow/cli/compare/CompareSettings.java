package tauflow.cli.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import tauflow.analysis.Analysis;
import tauflow.causal.ModelOptions;
import tauflow.causal.Preset;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.compare.Method;
import tauflow.error.UsageException;

/** How an analysis file bears on a comparison, in which every method must estimate the same thing. */
final class CompareSettings {
    private static final int LONGEST_STEM = 56;

    private CompareSettings() {}

    /** Refuses the settings that ask a question which IPTW and TMLE do not answer here. */
    static void refuseOtherEstimands(Analysis analysis) {
        if (analysis.rules().columns().weight() != null) {
            throw new UsageException("compare does not use survey weights, so it would describe another population"
                    + " than columns.weight asks for. To compare the methods on the sample as it is, add"
                    + " --set columns.weight=null");
        }
        if (analysis.rules().columns().cluster() != null) {
            throw new UsageException(
                    "compare takes people as independent, so its intervals would ignore columns.cluster. To compare the methods all the same, add --set columns.cluster=null");
        }
        if (analysis.specification().onset().isPresent()) {
            throw new UsageException("compare estimates the effect at the wave of first exposure, not the lasting"
                    + " effect that estimand.onset asks for. To compare the methods on that, add"
                    + " --set estimand.onset=null");
        }
        if (analysis.specification().question().listsRegimes()) {
            throw new UsageException(
                    "compare estimates the effect of first exposure, as the paper does, and IPTW and TMLE do not follow regimes here. Use run for regimes");
        }
        if (analysis.specification().question().among() != Question.PAPER.among()) {
            throw new UsageException(
                    "compare estimates the effect for everyone, not the one that estimand.among asks for. To compare the methods on that, add --set estimand.among=null");
        }
    }

    /** The data alone may ask another question. */
    static void refuseOtherEstimands(Cohort cohort) {
        if (cohort.protocol().singleAssignment()) {
            throw new UsageException(
                    "compare estimates the effect of first exposure after baseline, and this exposure is assigned once, at baseline. Use run for it");
        }
    }

    /** The overrides that make an analysis into one G-computation method. */
    static String[] overrides(Analysis analysis, Method method) {
        ModelOptions model = method.models(analysis.specification().model());
        boolean recommended = method == Method.RECOMMENDED;
        String stem = analysis.name()
                .substring(0, Math.min(LONGEST_STEM, analysis.name().length()));
        return new String[] {
            // A name of its own, or on a shared cluster it would become the user's analysis's latest version.
            "name=" + stem + "." + lower(method.label()),
            "model.family=" + lower(model.family().name()),
            "model.errors=" + lower(model.errors().name()),
            "model.preset=" + (recommended ? "recommended" : "paper"),
            "model.outcome=" + (recommended ? "" : lower(model.outcome().name())),
            "model.correction=" + (recommended ? "" : "none"),
            "sensitivity=none",
            "sensitivity_analysis=false",
            "overlap=all",
            "subgroups=[]"
        };
    }

    /** What the comparison sets aside, or applies to some methods only. */
    static List<String> notes(Specification asked) {
        List<String> notes = new ArrayList<>();
        if (Arrays.stream(Sensitivity.Parameter.values()).anyMatch(asked.sensitivity()::sets)) {
            notes.add("sensitivity is set aside: every parameter is zero here.");
        }
        if (asked.sensitivityAnalysis()) {
            notes.add("sensitivity_analysis is set aside; use run for it.");
        }
        if (!asked.subgroups().isEmpty()) {
            notes.add("subgroups is set aside: these effects are for everyone.");
        }
        if (asked.overlap() == Specification.Overlap.RESTRICT) {
            notes.add(
                    "overlap: restrict is set aside: these effects are for everyone. A filter narrows the cohort for all methods alike.");
        }
        ModelOptions model = asked.model();
        if (!Method.BSP_GC1.models(model).equals(model)) {
            notes.add("model.family, model.errors and model.outcome are set aside: each method has its own.");
        }
        if (model.preset().name() == Preset.Name.RECOMMENDED || model.correction() != ModelOptions.Correction.NONE) {
            notes.add("model.preset and model.correction are set aside: the method RECOMMENDED alone has them.");
        }
        if (model.history().isPresent()) {
            notes.add("model.history applies to G-computation only: IPTW and TMLE use the whole history.");
        }
        if (model.survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.OBSERVED) {
            notes.add(
                    "model.survival_after_dropout applies to G-computation only: IPTW and TMLE always use recorded deaths.");
        }
        return notes;
    }

    private static String lower(String word) {
        return word.toLowerCase(Locale.ROOT);
    }
}

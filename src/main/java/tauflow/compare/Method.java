package tauflow.compare;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import tauflow.causal.ModelOptions;
import tauflow.causal.Preset;
import tauflow.error.UsageException;

/** An estimator, under the paper's name for it. */
public enum Method {
    /** G-computation on BART with normal errors. */
    BSP_GC1,
    /** G-computation on BART with t errors. */
    BSP_GC2,
    /** G-computation on BART with the effect forest as its outcome model. It is not in the paper. */
    BSP_EF,
    /** G-computation on linear and logistic models. */
    BP_GC,
    IPTW_W,
    IPTW_SW,
    TMLE,
    /** G-computation on BART with mixture errors. It is not in the paper. */
    BSP_DP,
    /** G-computation with the models that the recommended preset gives. */
    RECOMMENDED;

    public static final List<Method> PAPER = List.of(BSP_GC1, BSP_GC2, BP_GC, IPTW_W, IPTW_SW, TMLE);

    /** The named methods in their usual order, each once. Case does not matter. */
    public static List<Method> named(List<String> names) {
        if (names.isEmpty()) {
            throw new UsageException("--methods needs at least one method");
        }
        return names.stream().map(Method::named).distinct().sorted().toList();
    }

    private static Method named(String name) {
        return Arrays.stream(values())
                .filter(method -> method.label().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new UsageException("--methods: there is no method named '" + name + "'; choose from "
                        + Arrays.stream(values()).map(Method::label).collect(Collectors.joining(", "))));
    }

    public String label() {
        return name().replace('_', '-');
    }

    public boolean gComputation() {
        return this != IPTW_W && this != IPTW_SW && this != TMLE;
    }

    public boolean takesBinaryOutcome() {
        return this != BSP_GC2 && this != BSP_DP;
    }

    /** The given options, with the family, errors and outcome model that define this G-computation. */
    public ModelOptions models(ModelOptions options) {
        Set<Preset.Part> ofModels = Set.of(
                Preset.Part.TREES,
                Preset.Part.OUTCOME,
                Preset.Part.SPLIT_PRIOR,
                Preset.Part.CORRECTION,
                Preset.Part.HISTORY,
                Preset.Part.LINEAR_TERMS,
                Preset.Part.ERRORS);
        return options.with(this == RECOMMENDED ? new Preset(Preset.Name.RECOMMENDED, ofModels) : options.preset())
                .with(this == BP_GC ? ModelOptions.Family.LINEAR : ModelOptions.Family.BART)
                .with(
                        this == BSP_GC2
                                ? ModelOptions.Errors.T
                                : this == BSP_DP ? ModelOptions.Errors.MIXTURE : ModelOptions.Errors.NORMAL)
                .with(this == BSP_EF ? ModelOptions.Outcome.EFFECT_FOREST : ModelOptions.Outcome.SINGLE_FOREST);
    }
}

package tauflow.causal;

import java.util.List;
import tauflow.api.Internal;

/**
 * Regimes that differ only in one number, and so make a dose-response curve.
 *
 * @param name with the number's place in braces, as in <code>cap_{x}</code>
 * @param values the number's value in each of the regimes
 */
@Internal
public record RegimeFamily(String name, String parameter, List<String> regimes, List<Double> values) {}

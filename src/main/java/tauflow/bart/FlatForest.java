package tauflow.bart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tauflow.model.Surface;

/**
 * A forest as a sum of terms, each a whole-number step where all its conditions hold, so that the sum is the same in
 * any order. Threads may share it.
 *
 * <p>Rule r asks whether a column is above a cut. Condition 2 r is that it is, and condition 2 r + 1 that it is not.
 *
 * @param features by rule, as are the cuts
 * @param steps by rule, that of the term whose only condition is to be above it
 * @param pairs for each term with two conditions: the first, the second, which is "above", and the step
 * @param deeper for each other term: how many conditions, those, and the step
 */
record FlatForest(int[] features, float[] cuts, int[] steps, int[] pairs, int[] deeper, float stepSize, float offset) {
    /** @param terms the last condition of each is "above" */
    static FlatForest of(List<Term> terms, float stepSize, float offset) {
        Map<Condition, Integer> rules = new LinkedHashMap<>();
        int[] steps =
                new int[terms.stream().mapToInt(term -> term.conditions.size()).sum()];
        IntStream.Builder pairs = IntStream.builder();
        IntStream.Builder deeper = IntStream.builder();
        for (Term term : terms) {
            int[] conditions = term.conditions.stream()
                    .mapToInt(own ->
                            2 * rules.computeIfAbsent(new Condition(own.feature, own.cut, true), absent -> rules.size())
                                    + (own.above ? 0 : 1))
                    .toArray();
            if (conditions.length == 1) {
                steps[conditions[0] / 2] += term.step;
            } else {
                IntStream.Builder list = conditions.length == 2 ? pairs : deeper.add(conditions.length);
                Arrays.stream(conditions).forEach(list);
                list.add(term.step);
            }
        }
        int[] features = new int[rules.size()];
        float[] cuts = new float[rules.size()];
        rules.forEach((condition, rule) -> {
            features[rule] = condition.feature;
            cuts[rule] = condition.cut;
        });
        return new FlatForest(
                features,
                cuts,
                Arrays.copyOf(steps, features.length),
                pairs.build().toArray(),
                deeper.build().toArray(),
                stepSize,
                offset);
    }

    Surface surface() {
        return new TermSum(this);
    }

    List<Term> terms() {
        List<Term> terms = new ArrayList<>();
        for (int rule = 0; rule < steps.length; rule++) {
            terms.add(new Term(List.of(condition(2 * rule)), steps[rule]));
        }
        for (int term = 0; term < pairs.length; term += 3) {
            terms.add(term(pairs, term, 2));
        }
        for (int term = 0; term < deeper.length; term += deeper[term] + 2) {
            terms.add(term(deeper, term + 1, deeper[term]));
        }
        terms.removeIf(term -> term.step == 0);
        return terms;
    }

    private Term term(int[] list, int from, int conditions) {
        return new Term(
                Arrays.stream(list, from, from + conditions)
                        .mapToObj(this::condition)
                        .toList(),
                list[from + conditions]);
    }

    private Condition condition(int number) {
        return new Condition(features[number / 2], cuts[number / 2], number % 2 == 0);
    }

    record Condition(int feature, float cut, boolean above) {}

    record Term(List<Condition> conditions, int step) {}
}

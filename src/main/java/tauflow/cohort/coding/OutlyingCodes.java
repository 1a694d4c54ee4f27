package tauflow.cohort.coding;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tauflow.cohort.Limits;
import tauflow.cohort.Numbers;

/** Finds the numbers in a column that look like codes for a missing value. */
final class OutlyingCodes {
    private static final Pattern USUAL = Pattern.compile("-[1-9]|-?(9+[6-9]|88+|77+)|-66+|[7-9]|-?99+\\.9+");
    private static final int MOST_NEGATIVE_CODES = 20;

    private OutlyingCodes() {}

    /**
     * The possible codes that are outliers, or are far more frequent than the other values.
     *
     * @param numbers how often each occurs
     */
    static List<Double> in(NavigableMap<Double, Integer> numbers) {
        NavigableMap<Double, Integer> ordinary = new TreeMap<>(numbers);
        List<Double> codes = new ArrayList<>(
                numbers.keySet().stream().filter(OutlyingCodes::usual).toList());
        codes.addAll(otherNegativeCodes(numbers));
        codes.forEach(ordinary::remove);
        if (ordinary.isEmpty()) {
            return List.of();
        }
        int commonest = Collections.max(ordinary.values());
        double lowest = ordinary.firstKey();
        double highest = ordinary.lastKey();
        double reach = Math.max(1, (highest - lowest) / 3);
        boolean symmetric = numbers.firstKey() == -numbers.lastKey();
        boolean neverNegative = lowest >= 0 && ordinary.size() > 2 && !symmetric;
        codes.sort(Comparator.comparingDouble(Math::abs));
        List<Double> outlying = new ArrayList<>();
        for (double code : codes) {
            int count = numbers.getOrDefault(code, 0);
            boolean apart = code < lowest - reach || code > highest + reach || (code < 0 && neverNegative);
            boolean towering = ordinary.size() > 20 && count >= Limits.PUBLIC_COUNT && count > 3 * commonest;
            if (apart || towering) {
                outlying.add(code);
            } else {
                lowest = Math.min(lowest, code);
                highest = Math.max(highest, code);
            }
        }
        return outlying;
    }

    /** Each study has its own, such as -12 and -15. On a scale that has negative values, only those beyond a gap count. */
    private static List<Double> otherNegativeCodes(NavigableMap<Double, Integer> numbers) {
        NavigableMap<Double, Integer> negative = numbers.headMap(0.0, false).descendingMap();
        double step = negative.isEmpty() ? -1 : negative.firstKey();
        long evenSteps = IntStream.rangeClosed(0, negative.size())
                        .takeWhile(i -> numbers.containsKey(i * step + 0.0))
                        .count()
                - 1;
        if ((evenSteps > 1 && evenSteps == negative.size())
                || numbers.keySet().stream().allMatch(value -> numbers.containsKey(0 - value))) {
            return List.of();
        }
        boolean signed = evenSteps > 5 || scattered(negative);
        double highest = numbers.descendingKeySet().stream()
                .filter(value -> !usual(value))
                .findFirst()
                .orElse(0.0);
        double lowest = 0;
        List<Double> codes = new ArrayList<>();
        for (double value : negative.keySet()) {
            boolean beyondGap = lowest - value > Math.max(1, (highest - lowest) / 3);
            boolean repeated = negative.getOrDefault(value, 0) > 2;
            if (value == Math.rint(value) && !usual(value) && (!signed || (beyondGap && repeated))) {
                codes.add(value);
            } else if (!beyondGap || !usual(value)) {
                lowest = value;
            }
        }
        return codes;
    }

    /** Codes are few, whole and repeated. */
    private static boolean scattered(NavigableMap<Double, Integer> negative) {
        int cells = negative.values().stream().mapToInt(count -> count).sum();
        return negative.keySet().stream().anyMatch(value -> value != Math.rint(value) && !usual(value))
                || negative.size() > MOST_NEGATIVE_CODES
                || (negative.size() > 3 && cells < 2 * negative.size());
    }

    private static boolean usual(double value) {
        return USUAL.matcher(Numbers.plain(value)).matches();
    }
}

package tauflow.report;

import java.util.List;
import java.util.stream.Stream;
import tauflow.results.Sentences;

/** A summary's values as readers see them. One that could not be computed is NA. */
final class Words {
    private Words() {}

    static String percent(double share) {
        return Double.isFinite(share) ? Sentences.fixed(100 * share, 1) + "%" : "NA";
    }

    static String list(List<String> items) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }

    /** Of the parts that are not empty. */
    static String list(String... parts) {
        return list(Stream.of(parts).filter(part -> !part.isEmpty()).toList());
    }
}

package tauflow.cohort.layout;

import java.util.List;
import tauflow.api.Internal;

/**
 * A table's rows arranged by person and wave, whatever its shape.
 *
 * @param labels each wave's name in the file
 * @param positions each wave's place on the scale that orders occasions
 * @param slots what fills a template for each set of columns; one empty string for a long file
 */
@Internal
public record RowLayout(List<PersonRows> people, List<String> labels, double[] positions, List<String> slots) {
    public int waves() {
        return labels.size();
    }
}

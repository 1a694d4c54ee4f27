package tauflow.cohort;

import java.util.List;

/**
 * A table's rows arranged by person and wave, whatever its shape.
 *
 * @param labels each wave's name in the file
 * @param positions each wave's place on the scale that orders occasions
 * @param slots what fills a template for each set of columns; one empty string for a long file
 */
record Layout(List<Person> people, List<String> labels, double[] positions, List<String> slots) {
    int waves() {
        return labels.size();
    }
}

package tauflow.law.block;

import tauflow.api.Internal;

/**
 * The people whose value of a baseline column lies in a range.
 *
 * @param column its place among the baseline columns
 * @param feature the column of a block that marks its members
 */
@Internal
public record Band(int column, String name, String label, double from, double below, int people, int feature) {
    public boolean holds(double value) {
        return from <= value && value < below;
    }
}

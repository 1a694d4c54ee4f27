package tauflow.cohort.layout;

import tauflow.api.Internal;

/**
 * One time at which the data speak of a person: a row of a long file, or one wave's columns of a wide one.
 *
 * @param slot which of a wide file's sets of columns; 0 in a long file
 * @param position on the scale of {@link RowLayout#positions}
 * @param label the wave or time as the file has it, for messages
 * @param missed whether it stands for a visit that did not happen, and lends another row's values that never change
 */
@Internal
public record Occasion(int row, int slot, double position, String label, boolean missed) {
    public Occasion(int row, int slot, double position, String label) {
        this(row, slot, position, label, false);
    }
}

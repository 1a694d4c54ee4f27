package tauflow.cohort.layout;

import tauflow.api.Internal;

/**
 * One time at which the data speak of a person: a row of a long file, or one wave's columns of a wide one.
 *
 * @param slot which of a wide file's sets of columns; 0 in a long file
 * @param position on the scale of {@link RowLayout#positions}
 * @param label the wave or time as the file has it, for messages
 */
@Internal
public record Occasion(int row, int slot, double position, String label) {}

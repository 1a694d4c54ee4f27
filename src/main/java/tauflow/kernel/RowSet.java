package tauflow.kernel;

import tauflow.api.Internal;

/**
 * Sets of rows as bits, laid out for vector code. Rows come in tiles of 512, held by 16 words. Word l of a tile has
 * rows l, 16 + l, 32 + l and so on from its sign bit down, so one shift brings up the next 16 rows.
 */
public final class RowSet {
    public static final int LANES = 16;
    public static final int TILE = LANES * Integer.SIZE;

    private RowSet() {}

    /** The length that an array with a value for each of this many rows must have. */
    public static int padded(int rows) {
        return (rows + TILE - 1) / TILE * TILE;
    }

    public static int[] none(int rows) {
        return new int[padded(rows) / Integer.SIZE];
    }

    public static int[] all(int rows) {
        int[] set = none(rows);
        for (int row = 0; row < rows; row++) {
            set[word(row)] |= bit(row);
        }
        return set;
    }

    public static int word(int row) {
        return row / TILE * LANES + row % LANES;
    }

    public static int bit(int row) {
        return Integer.MIN_VALUE >>> (row / LANES % Integer.SIZE);
    }

    /** The row that a word's sign bit stands for. */
    static int firstRow(int word) {
        return (word & -LANES) * Integer.SIZE + (word & (LANES - 1));
    }

    public static boolean contains(int[] set, int row) {
        return (set[word(row)] & bit(row)) != 0;
    }

    /** Writes the gap from each of a set's rows to the next, in any order and from row 0. False if one is too wide. */
    @Internal
    public static boolean list(int[] set, short[] gaps) {
        int size = 0;
        int last = 0;
        int lost = 0;
        for (int word = 0; word < set.length; word += 2) {
            int first = firstRow(word);
            for (long bits = join(set[word], set[word + 1]); bits != 0; bits &= bits - 1) {
                int place = Long.SIZE - 1 - Long.numberOfTrailingZeros(bits);
                int gap = first + (place >> 5) + (place & 31) * LANES - last;
                gaps[size++] = (short) gap;
                lost |= gap - (short) gap;
                last += gap;
            }
        }
        return lost == 0;
    }

    public static int count(int[] set) {
        int count = 0;
        for (int word = 0; word < set.length; word += 4) {
            count += Long.bitCount(join(set[word], set[word + 1])) + Long.bitCount(join(set[word + 2], set[word + 3]));
        }
        return count;
    }

    private static long join(int high, int low) {
        return (long) high << Integer.SIZE | Integer.toUnsignedLong(low);
    }
}

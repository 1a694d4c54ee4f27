package tauflow.input.spss;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tauflow.cohort.Cell;
import tauflow.cohort.Numbers;
import tauflow.cohort.Text;
import tauflow.input.table.DeclaredMissing;
import tauflow.input.table.Decoder;

/** One variable of an SPSS file, filled in as the dictionary's records describe it. A row is made of 8-byte slots. */
final class SpssVariable {
    private static final Set<Integer> DATE_FORMATS = Set.of(20, 22, 23, 24, 28, 29, 30, 38, 39, 41);
    private static final int DAYS_FROM_1582 = 141_428;
    private static final int SEGMENT = 255;

    final int slot;

    /** The declared missing values, as stored. With a range, the first two are its ends. */
    final List<byte[]> missing = new ArrayList<>();

    /** Kept as raw bytes, one to a char, since the encoding is declared later. */
    String name;
    /** 0 for a number. */
    int width;

    Map<Double, byte[]> labels = Map.of();
    boolean missingRange;
    private final boolean date;

    SpssVariable(String name, int slot, int width, int format) {
        this.name = name;
        this.slot = slot;
        this.width = width;
        date = DATE_FORMATS.contains((format >> 16) & 0xFF);
    }

    /** How many of the dictionary's variables a string of this width is split over. */
    int segments() {
        return width <= SEGMENT ? 1 : (width + 251) / 252;
    }

    /** Where its last byte lies in a row, plus one. */
    long end() {
        return 8L * slot + (width == 0 ? 8 : width + (width - 1) / SEGMENT);
    }

    Cell cell(ByteBuffer row, Decoder decoder) {
        return width == 0 ? number(row) : text(row, decoder);
    }

    private Cell number(ByteBuffer row) {
        double value = row.getDouble(8 * slot);
        double[] codes = missing.stream()
                .mapToDouble(code -> ByteBuffer.wrap(code).order(row.order()).getDouble())
                .toArray();
        if (value == -Double.MAX_VALUE) {
            return Cell.MISSING;
        }
        if ((missingRange && value >= codes[0] && value <= codes[1])
                || Arrays.stream(codes).anyMatch(code -> code == value)) {
            return Double.isFinite(value) ? DeclaredMissing.of(Numbers.settle(value), "") : Cell.MISSING;
        }
        return date ? Cell.date(Math.floor(value / 86_400) - DAYS_FROM_1582) : Cell.of(value);
    }

    private Cell text(ByteBuffer row, Decoder decoder) {
        byte[] bytes = new byte[width];
        for (int i = 0; i < width; i++) {
            // Each segment is padded by one byte to fill its slots.
            bytes[i] = row.get(8 * slot + i + i / SEGMENT);
        }
        String text = Text.clean(decoder.terminated(bytes, 0, width));
        return missing.stream()
                        .anyMatch(code -> Text.clean(decoder.terminated(code, 0, code.length))
                                .equals(text))
                ? DeclaredMissing.of(Double.NaN, text)
                : Cell.text(text);
    }
}

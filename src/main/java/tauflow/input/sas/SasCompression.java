package tauflow.input.sas;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** SAS's two ways of compressing a row. */
enum SasCompression {
    NONE,
    /** COMPRESS=CHAR: runs of one byte. */
    RUNS,
    /** COMPRESS=BINARY: Ross data compression, with runs and references back into the row. */
    ROSS;

    static SasCompression namedIn(String firstText) {
        return firstText.contains("SASYZCRL") ? RUNS : firstText.contains("SASYZCR2") ? ROSS : NONE;
    }

    /** Fills the row, and returns whether the packed bytes came to exactly that. */
    boolean expand(ByteBuffer packed, ByteBuffer row) {
        row.clear();
        try {
            while (packed.hasRemaining()) {
                if (!(this == RUNS ? expandRun(packed, row) : expandGroup(packed, row))) {
                    return false;
                }
            }
        } catch (BufferOverflowException | BufferUnderflowException e) {
            return false;
        }
        return !row.hasRemaining();
    }

    /** A command's high four bits say what to write, and its low four start the count. */
    private static boolean expandRun(ByteBuffer packed, ByteBuffer row) {
        int command = next(packed);
        int kind = command >> 4;
        int low = command & 0xF;
        switch (kind) {
            case 0, 1 -> copy(packed, row, 64 + 256 * command + next(packed));
            case 2 -> copy(packed, row, 96 + low);
            case 4 -> repeat(row, 18 + 256 * low + next(packed), next(packed));
            case 5, 6, 7 -> repeat(row, 17 + 256 * low + next(packed), "@ \0".charAt(kind - 5));
            case 8, 9, 10, 11 -> copy(packed, row, command - 0x7F);
            case 12 -> repeat(row, 3 + low, next(packed));
            case 13, 14, 15 -> repeat(row, 2 + low, "@ \0".charAt(kind - 13));
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Sixteen flags, each saying whether the next item is a plain byte or a command. */
    private static boolean expandGroup(ByteBuffer packed, ByteBuffer row) {
        int flags = (next(packed) << 8) | next(packed);
        for (int flag = 0x8000; flag != 0 && packed.hasRemaining(); flag >>= 1) {
            int item = next(packed);
            int kind = item >> 4;
            int low = item & 0xF;
            if ((flags & flag) == 0) {
                row.put((byte) item);
            } else if (kind < 2) {
                repeat(row, kind == 0 ? 3 + low : 19 + low + 16 * next(packed), next(packed));
            } else {
                int back = 3 + low + 16 * next(packed);
                if (back > row.position()) {
                    return false;
                }
                for (int left = kind == 2 ? 16 + next(packed) : kind; left > 0; left--) {
                    row.put(row.get(row.position() - back));
                }
            }
        }
        return true;
    }

    private static void copy(ByteBuffer packed, ByteBuffer row, int count) {
        for (int i = 0; i < count; i++) {
            row.put(packed.get());
        }
    }

    private static void repeat(ByteBuffer row, int count, int value) {
        for (int i = 0; i < count; i++) {
            row.put((byte) value);
        }
    }

    private static int next(ByteBuffer packed) {
        return packed.get() & 0xFF;
    }
}

package tauflow.dataset;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The latest row for each key, deletions included, in order of arrival. A hash map's entries would double its memory. */
final class KeyedRows {
    /** An array's header and padding, and its share of the arrays here. */
    private static final int OVERHEAD = 36;

    /** Unknown to a producer, who could otherwise choose keys that collide. */
    private static final long SEED = new SecureRandom().nextLong();

    private byte[][] rows = new byte[8][];
    /** Open addressing. A slot holds a row's place plus one, and at most three quarters are taken. */
    private int[] slots = new int[16];
    /** A byte of each slot's hash, which spares a probe the cache miss of reading another key's row. */
    private byte[] tags = new byte[16];

    private int size;
    private int live;
    private long bytes;

    /** The row or deletion that has the key of this one. */
    byte @Nullable [] find(byte[] row) {
        int place = slots[slot(row, hash(row))];
        return place == 0 ? null : rows[place - 1];
    }

    byte @Nullable [] findLive(byte[] row) {
        byte[] found = find(row);
        return found == null || RowBytes.deleted(found) ? null : found;
    }

    void put(byte[] row) {
        long hash = hash(row);
        int slot = slot(row, hash);
        if (slots[slot] == 0) {
            if (size == rows.length) {
                rows = Arrays.copyOf(rows, size + size / 2);
            }
            slots[slot] = ++size;
            tags[slot] = tag(hash);
        } else {
            count(rows[slots[slot] - 1], -1);
        }
        rows[slots[slot] - 1] = row;
        count(row, 1);
        if (size > slots.length / 4 * 3) {
            grow();
        }
    }

    private void grow() {
        slots = new int[2 * slots.length];
        tags = new byte[slots.length];
        for (int place = 0; place < size; place++) {
            long hash = hash(rows[place]);
            int slot = slot(rows[place], hash);
            slots[slot] = place + 1;
            tags[slot] = tag(hash);
        }
    }

    private void count(byte[] row, int sign) {
        live += RowBytes.deleted(row) ? 0 : sign;
        bytes += (long) sign * (row.length + OVERHEAD);
    }

    private static long hash(byte[] row) {
        long hash = SEED;
        for (int i = 0, end = RowBytes.keyEnd(row); i < end; i++) {
            hash = (hash ^ row[i]) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        return hash;
    }

    private static byte tag(long hash) {
        return (byte) (hash >>> 56);
    }

    private int slot(byte[] row, long hash) {
        int slot = (int) hash & (slots.length - 1);
        while (slots[slot] != 0
                && (tags[slot] != tag(hash) || !startsAlike(rows[slots[slot] - 1], row, RowBytes.keyEnd(row)))) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private static boolean startsAlike(byte[] one, byte[] other, int length) {
        return one.length >= length && Arrays.equals(one, 0, length, other, 0, length);
    }

    Stream<byte[]> all() {
        return Arrays.stream(rows, 0, size);
    }

    Stream<byte[]> live() {
        return all().filter(row -> !RowBytes.deleted(row));
    }

    int liveCount() {
        return live;
    }

    /** About how much memory it takes. */
    long bytes() {
        return bytes;
    }
}

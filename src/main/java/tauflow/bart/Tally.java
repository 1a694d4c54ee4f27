package tauflow.bart;

import java.util.Arrays;

/** Numbers keys in the order they come, and adds up a step for each, without boxing them as a map would. */
final class Tally {
    private long[] keys = new long[64];
    private int[] steps = new int[keys.length];
    /** An open-addressed table of each key's number plus one. */
    private int[] slots = new int[4 * keys.length];

    private int size;

    /** Returns the key's number. */
    int add(long key, int step) {
        if (size == keys.length) {
            grow();
        }
        int slot = slot(key);
        if (slots[slot] == 0) {
            keys[size] = key;
            slots[slot] = ++size;
        }
        steps[slots[slot] - 1] += step;
        return slots[slot] - 1;
    }

    void addAt(int number, int step) {
        steps[number] += step;
    }

    int size() {
        return size;
    }

    long key(int number) {
        return keys[number];
    }

    int step(int number) {
        return steps[number];
    }

    private int slot(long key) {
        int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> 40) & slots.length - 1;
        while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
            slot = slot + 1 & slots.length - 1;
        }
        return slot;
    }

    private void grow() {
        keys = Arrays.copyOf(keys, 2 * size);
        steps = Arrays.copyOf(steps, keys.length);
        slots = new int[4 * keys.length];
        for (int number = 0; number < size; number++) {
            slots[slot(keys[number])] = number + 1;
        }
    }
}

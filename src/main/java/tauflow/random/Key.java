package tauflow.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/**
 * Names a random stream by what it is for, never by how many numbers were drawn before it. That makes every result
 * the same on any number of threads or workers.
 */
public record Key(long high, long low) {
    public static Key of(long seed) {
        return new Key(0x243f6a8885a308d3L, 0x13198a2e03707344L).and(seed);
    }

    public Key and(long part) {
        long mixed = mix(low + mix(high ^ part));
        return new Key(mixed, mix(high + mixed + 0x9e3779b97f4a7c15L));
    }

    public Key and(String part) {
        Key key = and(part.length());
        for (int i = 0; i < part.length(); i++) {
            key = key.and(part.charAt(i));
        }
        return key;
    }

    /** A fresh generator at the start of this stream. */
    public UniformRandomProvider stream() {
        return new XoRoShiRo128PlusPlus(high, low);
    }

    /** The stream's one number, uniform strictly between 0 and 1. */
    public double uniform() {
        return ((high >>> 12) + 0.5) * 0x1p-52;
    }

    /** The SplitMix64 finaliser. */
    public static long mix(long value) {
        long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}

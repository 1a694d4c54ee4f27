package tauflow.law;

import tauflow.api.Internal;

/** The scale on which a number's errors are taken as normal. It rises with the number, and covers the whole line. */
@Internal
public interface NumberScale {
    NumberScale PLAIN = new NumberScale() {
        @Override
        public double of(double number) {
            return number;
        }

        @Override
        public double back(double scaled) {
            return scaled;
        }
    };

    double of(double number);

    double back(double scaled);

    /** For amounts above a heap: those near it are crowded against it, and vary less than those far from it. */
    record RootAbove(double heap) implements NumberScale {
        @Override
        public double of(double number) {
            return Math.copySign(Math.sqrt(Math.abs(number - heap)), number - heap);
        }

        @Override
        public double back(double scaled) {
            return heap + scaled * Math.abs(scaled);
        }
    }
}

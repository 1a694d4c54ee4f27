package tauflow.summary;

import java.util.Arrays;

/** Autocovariances at every lag by the fast Fourier transform, so that a stuck chain costs no more than a good one. */
final class Autocovariance {
    private final int size;
    private final double[] cosines;
    private final double[] sines;

    private Autocovariance(int size) {
        this.size = size;
        cosines = new double[size / 2];
        sines = new double[size / 2];
        Arrays.setAll(cosines, k -> StrictMath.cos(2 * Math.PI * k / size));
        Arrays.setAll(sines, k -> StrictMath.sin(2 * Math.PI * k / size));
    }

    /** The mean over equally long chains of each one's autocovariance, with its length as the divisor. */
    static double[] meanOf(double[][] chains) {
        int length = chains[0].length;
        // Padding to twice the length keeps the ends from wrapping round.
        int size = Integer.highestOneBit(2 * length - 1) * 2;
        Autocovariance fourier = new Autocovariance(size);
        double[] power = new double[size];
        for (double[] chain : chains) {
            double mean = Samples.mean(chain);
            double[] real = new double[size];
            double[] imaginary = new double[size];
            Arrays.setAll(real, i -> i < length ? chain[i] - mean : 0);
            fourier.transform(real, imaginary);
            Arrays.setAll(power, k -> power[k] + real[k] * real[k] + imaginary[k] * imaginary[k]);
        }
        // The spectrum is real and even, so the forward transform also inverts it.
        fourier.transform(power, new double[size]);
        double divisor = (double) size * length * chains.length;
        return Arrays.stream(power, 0, length).map(sum -> sum / divisor).toArray();
    }

    private void transform(double[] real, double[] imaginary) {
        reverseBits(real);
        reverseBits(imaginary);
        for (int span = 1; span < size; span *= 2) {
            int stride = size / (2 * span);
            for (int start = 0; start < size; start += 2 * span) {
                for (int k = 0; k < span; k++) {
                    int even = start + k;
                    int odd = even + span;
                    double turnedReal = real[odd] * cosines[k * stride] + imaginary[odd] * sines[k * stride];
                    double turnedImaginary = imaginary[odd] * cosines[k * stride] - real[odd] * sines[k * stride];
                    real[odd] = real[even] - turnedReal;
                    imaginary[odd] = imaginary[even] - turnedImaginary;
                    real[even] += turnedReal;
                    imaginary[even] += turnedImaginary;
                }
            }
        }
    }

    private void reverseBits(double[] values) {
        int shift = Integer.numberOfLeadingZeros(size) + 1;
        for (int i = 0; i < size; i++) {
            int partner = Integer.reverse(i) >>> shift;
            if (i < partner) {
                double held = values[i];
                values[i] = values[partner];
                values[partner] = held;
            }
        }
    }
}

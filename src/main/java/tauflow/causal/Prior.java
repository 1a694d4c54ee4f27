package tauflow.causal;

import org.apache.commons.statistics.distribution.NormalDistribution;

/** A sensitivity parameter's distribution. */
public sealed interface Prior {
    /** The value with this share of the distribution below it, for a share strictly between 0 and 1. */
    double quantile(double share);

    double mean();

    record Fixed(double value) implements Prior {
        @Override
        public double quantile(double share) {
            return value;
        }

        @Override
        public double mean() {
            return value;
        }
    }

    record Uniform(double lower, double upper) implements Prior {
        @Override
        public double quantile(double share) {
            return lower + share * (upper - lower);
        }

        @Override
        public double mean() {
            return (lower + upper) / 2;
        }
    }

    record Normal(double mean, double sd) implements Prior {
        @Override
        public double quantile(double share) {
            // Rounded, since the library's last bits depend on the platform's logarithm.
            return mean + sd * (float) NormalDistribution.of(0, 1).inverseCumulativeProbability(share);
        }
    }

    record Triangular(double lower, double mode, double upper) implements Prior {
        @Override
        public double quantile(double share) {
            double width = upper - lower;
            return share * width < mode - lower
                    ? lower + Math.sqrt(share * width * (mode - lower))
                    : upper - Math.sqrt((1 - share) * width * (upper - mode));
        }

        @Override
        public double mean() {
            return (lower + mode + upper) / 3;
        }
    }
}

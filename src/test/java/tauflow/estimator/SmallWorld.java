package tauflow.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.law.block.Step;

/**
 * A small law in which everything depends on everything, and lives that follow it one at a time. A life draws its
 * death, dropout and natural exposure, and has no weights: it shares the law with the estimator, and no formula.
 */
record SmallWorld(Protocol.Order order, Outcome outcome, Exposure exposure) {
    static final int LAST = 3;
    /** Wave 0 holds this many different rows, equally often. */
    static final int ROWS = 6;

    static final double HEAP = 0.3;
    static final float LEAST = 0.1f;
    static final float MOST = 2.5f;

    enum Outcome {
        CONTINUOUS,
        BINARY,
        EVENT,
        NONE,
        ONLY_AT_END
    }

    enum Exposure {
        REVERTING,
        ABSORBING,
        ASSIGNED,
        AMOUNT,
        CATEGORY
    }

    /** The latest value of each variable. */
    static final class State {
        double x;
        double w;
        double y;
        double z;
    }

    /** A regime as a life sees it, given the natural exposure, its chance and the uniform number that decided it. */
    interface Rule {
        double give(int wave, State state, double natural, double chance, double uniform);

        default double confounder(double natural) {
            return natural;
        }
    }

    /** @param gammaIfExposed in γ's place, for those who drop out while exposed */
    record Parameters(double xi, double gamma, double u, double kappa, double gammaIfExposed) {
        Parameters(double xi, double gamma, double u, double kappa) {
            this(xi, gamma, u, kappa, gamma);
        }

        static final Parameters NONE = new Parameters(0, 0, 0, 0);
    }

    double survivalIndex(State s) {
        return 1.1 + 0.35 * s.y - 0.4 * s.x - 0.2 * s.w + (exposure == Exposure.ABSORBING ? -0.45 : 0.45) * s.z;
    }

    double responseIndex(State s) {
        return 0.7 + 0.2 * s.y - 0.4 * s.z;
    }

    double confounderMean(State s) {
        return 0.5 * s.w - 0.5 * s.z + 0.2 * s.x;
    }

    double exposureIndex(State s) {
        return exposure == Exposure.ABSORBING && s.z == 1 ? 99 : -0.6 + 0.5 * s.w + 0.8 * s.z + 0.3 * s.x;
    }

    double outcomeIndex(State s) {
        return (outcome == Outcome.EVENT ? -1.4 : 0.1) + 0.5 * s.y - 0.3 * s.w + (0.3 + 0.3 * s.x) * s.z - 0.4 * s.x;
    }

    boolean binary() {
        return outcome == Outcome.BINARY || outcome == Outcome.EVENT;
    }

    boolean measured(int wave) {
        return switch (outcome) {
            case NONE -> false;
            case ONLY_AT_END -> wave == LAST;
            case EVENT -> wave > 0;
            case CONTINUOUS, BINARY -> wave > 0 || order != Protocol.Order.INTERVAL;
        };
    }

    int from() {
        return order == Protocol.Order.SAME_WAVE ? 1 : 0;
    }

    static double cdf(double index) {
        return NormalDistribution.of(0, 1).cumulativeProbability(index);
    }

    /** People under the natural course, from which an analysis takes its shape and its wave-0 rows. */
    Cohort cohort() {
        return cohort(100 * ROWS);
    }

    Cohort cohort(int people) {
        SplittableRandom random = new SplittableRandom(1);
        List<Life> lives = IntStream.range(0, people)
                .mapToObj(p -> new Life(p % ROWS, Parameters.NONE, random).live((j, s, natural, c, u) -> natural))
                .toList();
        BiFunction<Integer, Function<Life, double[]>, double[]> column = (wave, values) ->
                lives.stream().mapToDouble(life -> values.apply(life)[wave]).toArray();
        return new Cohort(
                List.of(Column.numeric(
                        "x", lives.stream().mapToDouble(life -> life.state.x).toArray())),
                IntStream.rangeClosed(0, LAST)
                        .mapToObj(j -> new Wave(
                                lives.stream().map(life -> life.status[j]).toArray(Status[]::new),
                                List.of(Column.numeric("w", column.apply(j, life -> life.seenW))),
                                new Column(
                                        "z",
                                        column.apply(j, life -> life.seenZ),
                                        exposure == Exposure.CATEGORY ? List.of("none", "low", "high") : List.of()),
                                Column.numeric(
                                        outcome == Outcome.NONE ? "" : "y", column.apply(j, life -> life.seenY))))
                        .toList(),
                DoubleStream.generate(() -> 1).limit(people).toArray(),
                new Protocol(order, exposure == Exposure.ASSIGNED, outcome == Outcome.EVENT, List.of(), List.of()));
    }

    /** One person. What they have at each wave is NaN once they are dead. */
    final class Life {
        final State state = new State();
        final double[] recorded = blank();
        final boolean[] alive = new boolean[LAST + 1];
        int event = Integer.MAX_VALUE;
        boolean deathRemoved;
        /** Whether they would have taken the first exposure that a regime set. */
        boolean exposedAnyway;

        private final Status[] status = new Status[LAST + 1];
        private final double[] seenW = blank();
        private final double[] seenZ = blank();
        private final double[] seenY = blank();
        private final Parameters parameters;
        private final SplittableRandom random;
        private boolean present = true;
        private double shiftDue;
        private double gain;
        private double hardier;
        private double survival;

        Life(int row, Parameters parameters, SplittableRandom random) {
            this.parameters = parameters;
            this.random = random;
            state.x = row % 3;
            state.w = row < 3 ? -1 : 1;
            state.y = !measured(0) ? 0 : binary() ? row % 2 : 0.5 * row - 1;
        }

        Life live(Rule rule) {
            Arrays.fill(status, Status.DEAD);
            status[0] = Status.SEEN;
            seenW[0] = state.w;
            seenY[0] = measured(0) ? state.y : Double.NaN;
            seenZ[0] = 0;
            if (from() == 0) {
                expose(0, rule);
            }
            for (int wave = 1; wave <= LAST && survives(wave); wave++) {
                for (Step step : Step.inOrder(order).subList(1, 5)) {
                    if (!take(wave, step, rule)) {
                        return this;
                    }
                }
                alive[wave] = true;
                status[wave] = present ? Status.SEEN : Status.ALIVE_UNSEEN;
            }
            return this;
        }

        private boolean survives(int wave) {
            survival = survivalIndex(state);
            double index = survival + hardier;
            hardier = 0;
            // With u, whether they live is settled once their exposure is known.
            return deathRemoved || event < wave || parameters.u() > 0 || index > random.nextGaussian();
        }

        private boolean take(int wave, Step step, Rule rule) {
            if (step == Step.RESPONSE && present && responseIndex(state) < random.nextGaussian()) {
                present = false;
                shiftDue = state.z == 1 ? parameters.gammaIfExposed() : parameters.gamma();
            } else if (step == Step.CONFOUNDERS) {
                state.w = rule.confounder(confounderMean(state) + 0.8 * random.nextGaussian());
                seenW[wave] = present ? state.w : Double.NaN;
            } else if (step == Step.EXPOSURE && exposure != Exposure.ASSIGNED) {
                return expose(wave, rule);
            } else if (step == Step.OUTCOME && measured(wave)) {
                double value = outcomeIndex(state) + shiftDue + random.nextGaussian();
                shiftDue = 0;
                if (outcome == Outcome.EVENT) {
                    event = value > 0 ? Math.min(event, wave) : event;
                } else {
                    state.y = binary() ? (value > 0 ? 1 : 0) : value;
                    recorded[wave] = binary() ? (value + gain > 0 ? 1 : 0) : value + gain;
                }
                seenY[wave] = !present ? Double.NaN : outcome == Outcome.EVENT ? (event <= wave ? 1 : 0) : state.y;
            }
            return true;
        }

        private boolean expose(int wave, Rule rule) {
            double chance = cdf(exposureIndex(state));
            double uniform = random.nextDouble();
            double natural = switch (exposure) {
                case AMOUNT ->
                    uniform < HEAP
                            ? 0
                            : Math.max(LEAST, Math.min(MOST, 1 + exposureIndex(state) + 0.5 * random.nextGaussian()));
                case CATEGORY -> uniform >= chance ? 0 : random.nextDouble() < HEAP ? 2 : 1;
                default -> uniform < chance ? 1 : 0;
            };
            state.z = rule.give(wave, state, natural, chance, uniform);
            seenZ[wave] = present ? state.z : Double.NaN;
            exposedAnyway |= wave == from() && natural == 1;
            gain = gain != 0 ? gain : (state.z - natural) * parameters.xi();
            hardier = (state.z - natural) * parameters.kappa();
            return parameters.u() == 0
                    || event < wave
                    || livesGiven(state.z == 1, chance, survival, parameters.u(), random);
        }

        private static double[] blank() {
            return DoubleStream.generate(() -> Double.NaN).limit(LAST + 1).toArray();
        }
    }

    /** Draws death and exposure, the dead being likelier to be exposed, until the exposure is the one wanted. */
    static boolean livesGiven(boolean exposed, double chance, double survivalIndex, double u, SplittableRandom random) {
        while (true) {
            boolean lives = survivalIndex > random.nextGaussian();
            if ((random.nextDouble() < chance || (!lives && random.nextDouble() < u)) == exposed) {
                return lives;
            }
        }
    }
}

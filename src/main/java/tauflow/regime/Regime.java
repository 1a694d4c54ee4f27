package tauflow.regime;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Filter;

/** A rule that sets each person's exposure, from their history and the exposure that they would have taken. */
public sealed interface Regime {
    /**
     * Sets one wave's exposure for a block of people.
     *
     * @param chance q: for a 0/1 exposure, receives the chance with which the regime exposes each
     */
    @Internal
    void decide(Decision decision, float[] exposure, float[] chance);

    /** The exposure that everyone gets at a step, if there is one. Models can then resolve it once for all. */
    default Optional<String> fixedAt(int step) {
        return Optional.empty();
    }

    /** This regime, and all that it is made of. */
    default Stream<Regime> parts() {
        return Stream.of(this);
    }

    /** Exposure follows its own model. */
    record Natural() implements Regime {
        @Override
        public void decide(Decision decision, float[] exposure, float[] chance) {
            System.arraycopy(decision.natural(), 0, exposure, 0, exposure.length);
            System.arraycopy(decision.chance(), 0, chance, 0, chance.length);
        }
    }

    /**
     * The same exposure for everyone.
     *
     * @param value as written: 0 or 1, {@code exposed} or {@code unexposed}, an amount, or one of the file's values
     */
    record Fixed(String value) implements Regime {
        @Override
        public void decide(Decision decision, float[] exposure, float[] chance) {
            Arrays.fill(exposure, decision.value(value));
            Arrays.fill(chance, exposure[0]);
        }

        @Override
        public Optional<String> fixedAt(int step) {
            return Optional.of(value);
        }
    }

    /** One regime a wave, from the first that regimes set, and the natural course after the last. */
    record Sequence(List<Regime> steps) implements Regime {
        public Sequence {
            steps = List.copyOf(steps);
        }

        @Override
        public void decide(Decision decision, float[] exposure, float[] chance) {
            Regime entry = at(decision.step());
            entry.decide(new EntryDecision(decision, step -> at(step).equals(entry)), exposure, chance);
        }

        @Override
        public Optional<String> fixedAt(int step) {
            return at(step).fixedAt(step);
        }

        @Override
        public Stream<Regime> parts() {
            return Stream.concat(Stream.of(this), steps.stream().flatMap(Regime::parts));
        }

        public Regime at(int step) {
            return step < steps.size() ? steps.get(step) : new Natural();
        }
    }

    /**
     * One regime for those who meet all the conditions, and another for the rest.
     *
     * @param stay whether someone who has once met them keeps {@code then}
     */
    record When(List<Filter> conditions, Regime then, Regime otherwise, boolean stay) implements Regime {
        public When {
            conditions = List.copyOf(conditions);
        }

        @Override
        public void decide(Decision decision, float[] exposure, float[] chance) {
            float[] thenExposure = new float[exposure.length];
            float[] thenChance = new float[exposure.length];
            then.decide(decision, thenExposure, thenChance);
            otherwise.decide(decision, exposure, chance);
            for (int step = stay ? 0 : decision.step(); step <= decision.step(); step++) {
                float[] met = decision.meets(conditions, step);
                for (int i = 0; i < exposure.length; i++) {
                    exposure[i] = met[i] == 1 ? thenExposure[i] : exposure[i];
                    chance[i] = met[i] == 1 ? thenChance[i] : chance[i];
                }
            }
        }

        @Override
        public Stream<Regime> parts() {
            return Stream.concat(Stream.of(this), Stream.concat(then.parts(), otherwise.parts()));
        }
    }

    /** Multiplies the odds of a 0/1 exposure by a positive factor (Kennedy 2019). */
    record Odds(double factor) implements Regime {
        @Override
        public void decide(Decision decision, float[] exposure, float[] chance) {
            float[] natural = decision.chance();
            float[] uniform = decision.uniform();
            for (int i = 0; i < exposure.length; i++) {
                chance[i] = (float) (factor * natural[i] / (factor * natural[i] + (1 - natural[i])));
                exposure[i] = chance[i] > uniform[i] ? 1 : 0;
            }
        }
    }

    /** Changes the amount that would have been taken, and then limits it. A limit that is not set is infinite. */
    record Shift(double by, double min, double max) implements Regime {
        /** What it gives someone who would have taken an amount. */
        public double of(double natural) {
            return Math.max(min, Math.min(max, natural + by));
        }

        @Override
        public void decide(Decision decision, float[] exposure, float[] chance) {
            float[] natural = decision.natural();
            for (int i = 0; i < exposure.length; i++) {
                exposure[i] = Math.max((float) min, Math.min((float) max, natural[i] + (float) by));
            }
        }
    }
}

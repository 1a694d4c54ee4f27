package tauflow.regime;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Filter;
import tauflow.cohort.Template;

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

    /** The conditions that this rule itself tests. */
    @Internal
    default List<Filter> conditions() {
        return List.of();
    }

    /** Its rule for one variable. A regime that names none sets the exposure, and no confounder. */
    @Internal
    default Regime ruleFor(String column, boolean exposure) {
        return exposure ? this : new Natural();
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

    /**
     * A grace period (Cain et al. 2010). From the first wave at which the conditions hold, the exposure begins when it
     * naturally would, and at the latest some waves later. It then stays.
     *
     * @param uniform whether a 0/1 exposure begins at each of those waves with equal chance instead
     */
    record Grace(List<Filter> conditions, Fixed then, Regime otherwise, int within, boolean uniform) implements Regime {
        public Grace {
            conditions = List.copyOf(conditions);
        }

        @Override
        public void decide(Decision decision, float[] exposure, float[] chance) {
            otherwise.decide(decision, exposure, chance);
            float target = decision.value(then.value());
            int now = decision.step();
            int[] opened = new int[exposure.length];
            Arrays.fill(opened, -1);
            boolean[] begun = new boolean[exposure.length];
            for (int step = 0; step <= now; step++) {
                float[] met = decision.meets(conditions, step);
                for (int i = 0; i < opened.length; i++) {
                    opened[i] = opened[i] < 0 && met[i] == 1 ? step : opened[i];
                }
                if (step < now) {
                    float[] had = decision.earlier(step);
                    for (int i = 0; i < opened.length; i++) {
                        begun[i] |= opened[i] >= 0 && had[i] == target;
                    }
                }
            }
            float[] waiting = uniform ? decision.uniform() : decision.natural();
            for (int i = 0; i < exposure.length; i++) {
                int left = opened[i] + within - now;
                if (opened[i] < 0) {
                    continue;
                }
                if (begun[i] || left <= 0) {
                    exposure[i] = target;
                    chance[i] = target;
                } else if (uniform) {
                    chance[i] = target == 1 ? 1f / (left + 1) : left / (left + 1f);
                    exposure[i] = chance[i] > waiting[i] ? 1 : 0;
                } else {
                    exposure[i] = waiting[i];
                    chance[i] = decision.chance()[i];
                }
            }
        }

        @Override
        public Stream<Regime> parts() {
            return Stream.concat(Stream.of(this, then), otherwise.parts());
        }
    }

    /** A rule for each of several variables, by name. One that is not named stays natural. */
    record Joint(Map<String, Regime> rules) implements Regime {
        public Joint {
            rules = Collections.unmodifiableMap(new LinkedHashMap<>(rules));
        }

        @Override
        public void decide(Decision decision, float[] exposure, float[] chance) {
            throw new IllegalStateException("each variable is set by its own rule");
        }

        @Override
        public Regime ruleFor(String column, boolean exposure) {
            return Template.entry(rules, column).orElseGet(Natural::new);
        }

        @Override
        public Stream<Regime> parts() {
            return Stream.concat(Stream.of(this), rules.values().stream().flatMap(Regime::parts));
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

    /** Multiplies the amount that would have been taken, adds to it, and then limits it. A limit that is not set is infinite. */
    record Shift(double by, double min, double max, double times) implements Regime {
        public Shift(double by, double min, double max) {
            this(by, min, max, 1);
        }

        /** What it gives someone who would have taken an amount. */
        public double of(double natural) {
            return Math.max(min, Math.min(max, natural * times + by));
        }

        /** Whether it changes amounts within its limits too. */
        @Internal
        public boolean moves() {
            return by != 0 || times != 1;
        }

        @Override
        public void decide(Decision decision, float[] exposure, float[] chance) {
            float[] natural = decision.natural();
            for (int i = 0; i < exposure.length; i++) {
                exposure[i] = Math.max((float) min, Math.min((float) max, natural[i] * (float) times + (float) by));
            }
        }
    }
}

package tauflow.law.impute;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import tauflow.law.Blanks;
import tauflow.law.block.Field;
import tauflow.law.block.Step;
import tauflow.law.block.Values;
import tauflow.law.fit.Regression;
import tauflow.model.Surface;

/**
 * Draws one variable's blanks at one wave, given the models and each person's past and future. People are independent
 * given the models, so a block of them is updated at once.
 */
final class BlankUpdate {
    /** A category's values, or an amount's heaps. */
    private final double[] atoms;

    private final Blanks.Cells variable;
    private final Field field;
    private final List<Term> all;
    private final List<Term> ownChoices;
    private final List<Term> fed;
    /** The variable's own model of a number; with an effect forest, one for its arms and one for the rest. */
    private final List<Term> ownNumbers;

    private final List<Field> predictors;
    private final double least;
    private final double most;

    BlankUpdate(Blanks.Cells variable, List<Term> terms, Values start) {
        this.variable = variable;
        field = variable.field();
        all = terms.stream().filter(term -> term.reads(field)).toList();
        ownNumbers = all.stream()
                .filter(term -> term.models(field)
                        && term.regression() != null
                        && !term.regression().likelihood().binary())
                .toList();
        ownChoices = all.stream()
                .filter(term -> term.models(field) && !ownNumbers.contains(term))
                .toList();
        fed = all.stream().filter(term -> !term.models(field)).toList();
        Map<Integer, Field> read = new TreeMap<>();
        all.stream()
                .flatMap(term -> term.slice().predictors().stream())
                .flatMap(Field::sources)
                .filter(predictor -> !predictor.constant())
                .forEach(predictor -> read.putIfAbsent(predictor.feature(), predictor));
        all.stream()
                .flatMap(term -> Stream.ofNullable(term.regression()))
                .flatMap(regression -> regression.cluster().stream())
                .forEach(cluster -> read.putIfAbsent(cluster.feature(), cluster));
        predictors = List.copyOf(read.values());
        double[] held = Arrays.stream(start.of(field))
                .filter(value -> !Double.isNaN(value))
                .map(value -> value + 0.0)
                .distinct()
                .sorted()
                .toArray();
        boolean amount = variable.step() == Step.EXPOSURE;
        atoms = field.discrete()
                ? field.levels()
                : ownNumbers.isEmpty() ? choices(held) : amount ? heaps(held, start) : new double[0];
        double margin = amount ? 0 : (held[held.length - 1] - held[0]) / 2;
        least = held[0] - margin;
        most = held[held.length - 1] + margin;
    }

    /** A 0/1 variable may take either value, even one that nobody was seen to have at this wave. */
    private static double[] choices(double[] held) {
        return Arrays.stream(held).allMatch(value -> value == 0 || value == 1) ? new double[] {0, 1} : held;
    }

    /** The values at either end that the model of a number leaves to a model of their own. */
    private double[] heaps(double[] held, Values start) {
        int[] person = {variable.people()[0]};
        return DoubleStream.of(held[0], held[held.length - 1])
                .distinct()
                .filter(end -> {
                    double[] column = start.of(field).clone();
                    column[person[0]] = end;
                    Values changed = other -> other.feature() == field.feature() ? column : start.of(other);
                    return ownNumbers.stream()
                            .noneMatch(term ->
                                    term.slice().who().test().apply(changed).test(person[0]));
                })
                .toArray();
    }

    Blanks.Cells variable() {
        return variable;
    }

    /** The regressions whose rows it changes. */
    Stream<Regression> touches() {
        return all.stream().flatMap(term -> Stream.ofNullable(term.regression()));
    }

    /** @param values whose column of this variable it changes */
    void run(Values values, Likelihoods likelihoods, UniformRandomProvider random) {
        int[] people = variable.people();
        for (int from = 0; from < people.length; from += Surface.BLOCK) {
            int[] some = Arrays.copyOfRange(people, from, Math.min(people.length, from + Surface.BLOCK));
            likelihoods.load(some, predictors);
            Block block = new Block(some, values, likelihoods, random);
            if (ownNumbers.isEmpty()) {
                block.drawExactly();
            } else {
                block.proposeAndAccept();
            }
        }
    }

    private final class Block {
        private final int[] people;
        private final Values values;
        private final double[] column;
        private final Likelihoods likelihoods;
        private final UniformRandomProvider random;

        Block(int[] people, Values values, Likelihoods likelihoods, UniformRandomProvider random) {
            this.people = people;
            this.values = values;
            this.likelihoods = likelihoods;
            this.random = random;
            column = values.of(field);
        }

        /** Each value in turn replaces the one chosen so far, with its share of the likelihood so far. */
        void drawExactly() {
            double[] chosen = current();
            double[] highest = new double[people.length];
            double[] total = new double[people.length];
            Arrays.fill(highest, -Double.MAX_VALUE);
            for (double atom : atoms) {
                set(i -> atom);
                double[] logs = likelihoods.logs(all);
                for (int i = 0; i < people.length; i++) {
                    double top = Math.max(highest[i], logs[i]);
                    double weight = exp(logs[i] - top);
                    total[i] = total[i] * exp(highest[i] - top) + weight;
                    highest[i] = top;
                    chosen[i] = random.nextDouble() * total[i] < weight ? atom : chosen[i];
                }
            }
            set(i -> chosen[i]);
        }

        /** A proposal from the variable's own model leaves only the later models in the acceptance ratio. */
        void proposeAndAccept() {
            double[] before = current();
            double[] logsBefore = likelihoods.logs(fed);
            double[] proposed = propose();
            set(i -> proposed[i]);
            double[] logs = likelihoods.logs(fed);
            set(i -> proposed[i] >= least && proposed[i] <= most && random.nextDouble() < exp(logs[i] - logsBefore[i])
                    ? proposed[i]
                    : before[i]);
        }

        private double[] propose() {
            double[] proposed = current();
            // At a value in no heap, each person is a row of just one model of a number.
            set(i -> least / 2 + most / 2);
            for (Term term : ownNumbers) {
                Regression regression = Objects.requireNonNull(term.regression());
                IntPredicate isRow = term.slice().who().test().apply(values);
                float[] mean = likelihoods.mean(term, regression);
                ContinuousSampler errors = likelihoods.errors(regression).sampler(random);
                for (int i = 0; i < people.length; i++) {
                    proposed[i] = isRow.test(people[i])
                            ? term.slice().scale().back(term.slice().origin() + mean[i] + errors.sample())
                            : proposed[i];
                }
            }
            double[] left =
                    random.doubles(atoms.length == 0 ? 0 : people.length).toArray();
            for (double heap : atoms) {
                set(i -> heap);
                double[] logs = likelihoods.logs(ownChoices);
                for (int i = 0; i < people.length; i++) {
                    double chance = exp(logs[i]);
                    proposed[i] = left[i] >= 0 && left[i] < chance ? heap : proposed[i];
                    left[i] -= chance;
                }
            }
            return proposed;
        }

        private double[] current() {
            return Arrays.stream(people).mapToDouble(p -> column[p]).toArray();
        }

        private void set(IntToDoubleFunction value) {
            for (int i = 0; i < people.length; i++) {
                column[people[i]] = value.applyAsDouble(i);
            }
            likelihoods.reload(field);
        }
    }

    private static double exp(double log) {
        return log == 0 ? 1 : StrictMath.exp(log);
    }
}

package tauflow.law.impute;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import tauflow.law.KnownExposures;
import tauflow.law.Links;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.law.block.Values;
import tauflow.law.fit.Regression;
import tauflow.linear.Logistic;
import tauflow.model.ErrorLaw;
import tauflow.model.Link;
import tauflow.model.ModelDraw;
import tauflow.model.Surface;

/** People's likelihoods under one draw of the models, a block at a time. One thread at a time may use it. */
final class Likelihoods {
    private static final double SMALLEST_PRODUCT = 1e-200;

    private final Values values;
    private final float[][] block;
    private final Function<Regression, ModelDraw> draws;
    private final IdentityHashMap<Term, Surface> surfaces = new IdentityHashMap<>();
    private final float[] mean = Scratch.column();
    private final double[] product = new double[Surface.BLOCK];
    private int[] people = {};

    Likelihoods(Values values, float[][] block, Function<Regression, ModelDraw> draws) {
        this.values = values;
        this.block = block;
        this.draws = draws;
    }

    /** Takes up to a block of people, with their values of some fields. */
    void load(int[] some, List<Field> fields) {
        people = some;
        fields.forEach(this::reload);
    }

    void reload(Field field) {
        double[] column = values.of(field);
        for (int k = 0; k < field.width(); k++) {
            float[] feature = block[field.feature() + k];
            for (int i = 0; i < people.length; i++) {
                // What is still blank feeds no model that the person is a row of.
                feature[i] = Double.isNaN(column[people[i]]) ? 0 : field.encode(column[people[i]], k);
            }
        }
    }

    /** Each person's log likelihood over some terms; minus infinity where a certainty is broken. */
    double[] logs(List<Term> terms) {
        double[] logs = new double[people.length];
        Arrays.fill(product, 1);
        for (Term term : terms) {
            IntPredicate isRow = term.slice().who().test().apply(values);
            IntToDoubleFunction response = term.slice().response().apply(values);
            Regression regression = term.regression();
            if (regression == null) {
                for (int i = 0; i < people.length; i++) {
                    if (isRow.test(people[i]) && response.applyAsDouble(people[i]) != term.certain()) {
                        logs[i] = Double.NEGATIVE_INFINITY;
                    }
                }
            } else if (regression.likelihood().binary()) {
                multiplyChances(mean(term, regression), regression.link(), isRow, response, logs);
            } else {
                float[] fitted = mean(term, regression);
                ErrorLaw errors = errors(regression);
                for (int i = 0; i < people.length; i++) {
                    if (isRow.test(people[i])) {
                        logs[i] += errors.logDensity(
                                response.applyAsDouble(people[i]) - term.slice().origin() - fitted[i]);
                    }
                }
            }
        }
        Arrays.setAll(logs, i -> logs[i] + StrictMath.log(product[i]));
        return logs;
    }

    /** A term's function for each person, less the response's origin. The next call overwrites it. */
    float[] mean(Term term, Regression regression) {
        surfaces.computeIfAbsent(
                        term,
                        absent -> regression.surface(
                                draws.apply(regression), term.slice().wave(), KnownExposures.NONE))
                .evaluate(block, mean);
        return mean;
    }

    ErrorLaw errors(Regression regression) {
        return ErrorLaw.of(regression.likelihood(), draws.apply(regression));
    }

    /** Chances are multiplied, so that one logarithm serves many terms. */
    private void multiplyChances(
            float[] index, Link link, IntPredicate isRow, IntToDoubleFunction response, double[] logs) {
        for (int i = 0; i < people.length; i++) {
            index[i] = response.applyAsDouble(people[i]) == 1 ? index[i] : -index[i];
        }
        if (link == Link.PROBIT) {
            Links.probabilities(link, index, index);
        }
        for (int i = 0; i < people.length; i++) {
            if (isRow.test(people[i])) {
                product[i] *= link == Link.PROBIT ? index[i] : Logistic.expit(index[i]);
            }
            if (product[i] < SMALLEST_PRODUCT) {
                logs[i] += StrictMath.log(product[i]);
                product[i] = 1;
            }
        }
    }
}

package tauflow.law.impute;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Checks;
import tauflow.causal.Outline;
import tauflow.causal.Sampling;
import tauflow.law.Blanks;
import tauflow.law.Population;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Values;
import tauflow.law.fit.Fit;
import tauflow.law.fit.ModelTable;
import tauflow.law.fit.Regression;
import tauflow.model.ModelDraw;

/** Sorts a law's models into those that blanks tie together and those that stay apart, and reads their draws. */
@Internal
public final class Imputation {
    private final List<Fit> fits = new ArrayList<>();
    /** The model that each part of a draw belongs to. */
    private final List<Regression> order = new ArrayList<>();

    private final List<ImputedSummary> summaries;
    /** The blanks in the rows that pseudo-people start from. They are the only imputed values that a draw keeps. */
    private final List<Blanks.Cells> inStartingRows;

    public Imputation(Blanks blanks, ModelTable models, BlockLayout layout, List<Field> given, Sampling sampling) {
        summaries = blanks.variables().stream().flatMap(ImputedSummary::of).toList();
        inStartingRows = blanks.variables().stream()
                .filter(variable -> given.contains(variable.field()))
                .toList();
        List<Term> terms = Term.of(models);
        JointFit joint = new JointFit(
                blanks.variables().stream()
                        .map(variable -> new BlankUpdate(variable, terms, blanks.start()))
                        .toList(),
                blanks,
                layout,
                sampling,
                this::kept);
        order.addAll(models.regressions());
        order.removeAll(joint.regressions());
        fits.addAll(order);
        if (!blanks.variables().isEmpty()) {
            order.addAll(joint.regressions());
            fits.add(joint);
        }
    }

    /** What must be sampled. A posterior draw is the parts of one draw of each, in this order. */
    public List<Fit> fits() {
        return List.copyOf(fits);
    }

    /** A posterior draw's models, in the table's order. */
    public List<ModelDraw> models(List<ModelDraw> parts) {
        ModelDraw[] models = new ModelDraw[order.size()];
        IntStream.range(0, models.length).forEach(k -> models[order.get(k).index()] = parts.get(k));
        return List.of(models);
    }

    /** The starting rows, with the values that a posterior draw imputed in them. */
    public Population population(Population start, List<ModelDraw> parts) {
        Population population = start;
        int next = summaries.size();
        for (Blanks.Cells variable : inStartingRows) {
            Field field = variable.field();
            double[] values = Arrays.stream(
                            parts.get(order.size()).coefficients(), next, next + variable.people().length)
                    .map(stored -> field.discrete() ? field.levels()[(int) stored] : stored)
                    .toArray();
            population = population.with(field, variable.people(), values);
            next += values.length;
        }
        return population;
    }

    public List<Outline.Imputed> outline() {
        return summaries.stream().map(ImputedSummary::outline).toList();
    }

    /** Adds a draw's value of each line of the {@link #outline}. */
    public void check(List<ModelDraw> parts, Map<String, double[]> checks) {
        if (!summaries.isEmpty()) {
            checks.put(Checks.IMPUTED, Arrays.copyOf(parts.get(order.size()).coefficients(), summaries.size()));
        }
    }

    /** Levels are kept by rank, since a stored chain also serves the same data under other codes. */
    private double[] kept(Values values) {
        return DoubleStream.concat(
                        summaries.stream().mapToDouble(summary -> summary.imputed(values)),
                        inStartingRows.stream().flatMapToDouble(variable -> {
                            Field field = variable.field();
                            double[] column = values.of(field);
                            return Arrays.stream(variable.people())
                                    .mapToDouble(p -> field.discrete() ? field.rank(column[p]) : column[p]);
                        }))
                .toArray();
    }
}

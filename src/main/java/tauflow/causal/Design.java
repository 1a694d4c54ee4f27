package tauflow.causal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tauflow.cohort.Canonical;
import tauflow.model.Binding;
import tauflow.model.Training;
import tauflow.random.Fingerprint;

/**
 * One model's training rows. Their order and their categories' codes come from those rows alone, so nothing else in
 * the cohort can change the model or its random stream.
 */
final class Design implements Training {
    private final List<Predictor> predictors = new ArrayList<>();
    private final int[] people;
    private final double[] response;
    private final String hash;

    /** @param responses one for each person of the cohort */
    Design(int[] trainingPeople, List<Field> fields, double[] responses) {
        List<double[]> categories = new ArrayList<>();
        List<double[]> numbers = new ArrayList<>(List.of(select(responses, trainingPeople)));
        for (Field field : fields) {
            (field.discrete() ? categories : numbers).add(select(field.column().values(), trainingPeople));
        }
        for (Field field : fields) {
            double[] values = select(field.column().values(), trainingPeople);
            if (field.discrete()) {
                double[] levels = Canonical.levels(values, categories, numbers);
                for (int k = levels.length > 2 ? 0 : 1; k < levels.length; k++) {
                    predictors.add(new Predictor(field, levels[k]));
                }
            } else if (Arrays.stream(values).anyMatch(value -> value != values[0])) {
                predictors.add(new Predictor(field, Double.NaN));
            }
        }
        List<double[]> keys = new ArrayList<>();
        predictors.forEach(predictor -> keys.add(predictor.values(trainingPeople)));
        keys.add(numbers.get(0));
        int[] order = Canonical.rowOrder(keys);
        people = Arrays.stream(order).map(row -> trainingPeople[row]).toArray();
        response = select(responses, people);
        hash = hash(keys, order);
    }

    private static double[] select(double[] values, int[] people) {
        double[] selected = new double[people.length];
        Arrays.setAll(selected, row -> values[people[row]] + 0.0);
        return selected;
    }

    private static String hash(List<double[]> columns, int[] order) {
        Fingerprint fingerprint = new Fingerprint().add(columns.size() + " by " + order.length);
        columns.forEach(column -> fingerprint.add(select(column, order)));
        return fingerprint.hex();
    }

    String hash() {
        return hash;
    }

    @Override
    public double[] response() {
        return response;
    }

    @Override
    public int predictors() {
        return predictors.size();
    }

    @Override
    public double[] predictor(int index) {
        return predictors.get(index).values(people);
    }

    Field fieldOf(int predictor) {
        return predictors.get(predictor).field();
    }

    /** The predictors that stand for some fields. */
    List<Integer> predictorsOf(List<Field> fields) {
        return IntStream.range(0, predictors.size())
                .filter(k -> fields.contains(fieldOf(k)))
                .boxed()
                .toList();
    }

    /** @param fixed the value that everyone has, by feature, for the numbers where there is one */
    Binding binding(Map<Integer, Double> fixed, double responseOrigin) {
        int[] features = predictors.stream().mapToInt(Predictor::feature).toArray();
        return new Binding(
                features,
                predictors.stream()
                        .mapToDouble(predictor -> predictor.field().origin())
                        .toArray(),
                Arrays.stream(features)
                        .mapToDouble(feature -> fixed.getOrDefault(feature, Double.NaN))
                        .toArray(),
                responseOrigin);
    }

    /** A number, or the indicator of one level of a category. */
    private record Predictor(Field field, double level) {
        int feature() {
            return field.discrete() ? field.featureOf(level) : field.feature();
        }

        double[] values(int[] people) {
            double[] values = select(field.column().values(), people);
            if (field.discrete()) {
                Arrays.setAll(values, row -> values[row] == level ? 1 : 0);
            }
            return values;
        }
    }
}

package tauflow.question;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.cohort.Cell;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Filter;
import tauflow.cohort.Numbers;
import tauflow.cohort.Protocol;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.cohort.ValueLabels;
import tauflow.error.UsageException;
import tauflow.law.block.Step;
import tauflow.regime.Regime;
import tauflow.simulator.Vocabulary;

/** Reads the values in regimes as the cohort's own. Where a value could mean two things it refuses to guess. */
@Internal
public final class RegimeVocabulary implements Vocabulary {
    private final Column exposure;
    private final Protocol protocol;
    private final Outline.ExposureKind kind;
    private final Map<String, Double> values = new HashMap<>();

    private final ToDoubleFunction<String> reading;
    /** Whether its two values are "exposed" and "unexposed" where the file gives no words. */
    private final boolean named;

    /**
     * Reads the words for one variable's values.
     *
     * @param rules what the regimes do to it
     * @param beliefs whose priors may be given by an exposure's value
     */
    RegimeVocabulary(Cohort cohort, Step step, int place, Collection<Regime> rules, Sensitivity beliefs) {
        exposure = step.of(cohort.wave(0)).get(place);
        boolean sole = step == Step.EXPOSURE && cohort.wave(0).exposures().size() == 1;
        named = sole;
        protocol = step == Step.EXPOSURE && place == 0 ? cohort.protocol() : Protocol.PAPER;
        kind = exposure.categorical()
                ? Outline.ExposureKind.CATEGORY
                : cohort.exposureIsAmount(wave -> step.of(wave).get(place))
                        ? Outline.ExposureKind.AMOUNT
                        : Outline.ExposureKind.BINARY;
        List<String> inRegimes = rules.stream()
                .flatMap(Regime::parts)
                .filter(Regime.Fixed.class::isInstance)
                .map(part -> ((Regime.Fixed) part).value())
                .toList();
        Stream<String> inBeliefs = beliefs.belief(Parameter.DROPOUT_SHIFT)
                .parts()
                .flatMap(belief -> belief.byExposure().keySet().stream())
                .filter(word -> sole && kind != Outline.ExposureKind.AMOUNT);
        List<String> written =
                Stream.concat(inRegimes.stream(), inBeliefs).distinct().toList();
        reading = switch (kind) {
            case BINARY -> binaryReading(written);
            case CATEGORY ->
                word -> named(word, exposure.labels()).stream()
                        .mapToDouble(exposure.labels()::indexOf)
                        .findFirst()
                        .orElse(Double.NaN);
            case AMOUNT -> word -> Cell.parse(word).number();
        };
        for (String word : written) {
            values.put(word, reading.applyAsDouble(word));
            if (Double.isNaN(value(word))) {
                throw new UsageException((inRegimes.contains(word) ? "regimes: " : "sensitivity.dropout_shift: ")
                        + Text.quote(word) + " is not a value of " + name() + "; write " + choices());
            }
        }
    }

    public Outline.ExposureKind kind() {
        return kind;
    }

    public String name() {
        return Text.brief(Template.readable(exposure.name()));
    }

    @Override
    public double value(String written) {
        Double value = values.get(written);
        return value != null ? value : reading.applyAsDouble(written);
    }

    /** Its name in the cohort. */
    public String column() {
        return exposure.name();
    }

    /** A word that {@link #value} reads as a value of a 0/1 exposure or a category. */
    public String word(double value) {
        return exposure.categorical() ? exposure.label(value) : value == 1 ? Series.EXPOSED : Series.UNEXPOSED;
    }

    /** Whether the file writes a 0/1 exposure with other values than those, or than no and yes. */
    public boolean recoded() {
        return protocol.exposedValues().stream().anyMatch(own -> Vocabulary.number(own) != 1)
                || protocol.unexposedValues().stream().anyMatch(own -> Vocabulary.number(own) != 0);
    }

    /** An exposure as the file has it. */
    public String shown(double value) {
        if (kind != Outline.ExposureKind.BINARY) {
            return exposure.label(value);
        }
        List<String> spellings = value == 1 ? protocol.exposedValues() : protocol.unexposedValues();
        List<String> words = spellings.stream()
                .filter(spelling -> !Cell.parse(spelling).numeric())
                .toList();
        return spellings.isEmpty()
                ? (named ? word(value) : Numbers.plain(value))
                : Text.list(words.isEmpty() ? spellings : words, "or");
    }

    @Override
    public boolean matches(Filter condition, Column column, double value) {
        String label = column.label(value);
        double number = Cell.parse(label).number();
        List<String> labels = column.categorical() ? column.labels() : List.of(label);
        Predicate<String> namesIt = code -> named(code, labels).equals(Optional.of(label));
        return (condition.in().isEmpty() || condition.in().stream().anyMatch(namesIt))
                && condition.not().stream().noneMatch(namesIt)
                && (condition.min() == null || number >= condition.min())
                && (condition.max() == null || number <= condition.max());
    }

    /**
     * The label that a code names. One that is spelt otherwise serves only if no other could, since F and N are both
     * a no, but may be former and never.
     */
    public static Optional<String> named(String code, List<String> labels) {
        List<String> candidates = candidates(code, labels);
        return labels.contains(code)
                ? Optional.of(code)
                : candidates.stream().findFirst().filter(only -> candidates.size() == 1);
    }

    private static List<String> candidates(String code, List<String> labels) {
        List<String> spelt = labels.stream()
                .filter(label -> Text.fold(code).equals(Text.fold(label)))
                .toList();
        return spelt.isEmpty()
                ? labels.stream().filter(label -> same(code, label)).toList()
                : spelt;
    }

    /** Whether two spellings can be one value, as 1 and 1.0, yes and 1, or Male and "1.male". */
    private static boolean same(String code, String label) {
        return Vocabulary.number(code) == Vocabulary.number(label)
                || (!Cell.parse(label).numeric() && Text.fold(code).equals(ValueLabels.words(label)));
    }

    /** 1 may mean "exposed", or the file's own 1, which codes.exposed can make the opposite. */
    private ToDoubleFunction<String> binaryReading(List<String> written) {
        ToDoubleFunction<String> asFlag = word ->
                Vocabulary.number(word) == 0 || Vocabulary.number(word) == 1 ? Vocabulary.number(word) : side(word);
        List<String> spellings = Stream.concat(protocol.exposedValues().stream(), protocol.unexposedValues().stream())
                .toList();
        ToDoubleFunction<String> asInFile = word -> {
            double[] sides = candidates(word, spellings).stream()
                    .mapToDouble(own -> protocol.exposedValues().contains(own) ? 1 : 0)
                    .distinct()
                    .toArray();
            return sides.length == 1 ? sides[0] : side(word);
        };
        Optional<String> ambiguous = written.stream()
                .filter(word -> asFlag.applyAsDouble(word) + asInFile.applyAsDouble(word) == 1)
                .findFirst();
        boolean onlyFlags = written.stream().noneMatch(word -> Double.isNaN(asFlag.applyAsDouble(word)));
        if (ambiguous.isPresent() && onlyFlags) {
            throw new UsageException("regimes: " + Text.quote(ambiguous.get())
                    + " could be read two ways, as the file's own " + Text.quote(ambiguous.get()) + " counts as "
                    + (asInFile.applyAsDouble(ambiguous.get()) == 1 ? Series.EXPOSED : Series.UNEXPOSED)
                    + "; write exposed and unexposed instead");
        }
        return word -> Double.isNaN(asInFile.applyAsDouble(word)) && ambiguous.isEmpty()
                ? asFlag.applyAsDouble(word)
                : asInFile.applyAsDouble(word);
    }

    private static double side(String word) {
        return Text.fold(word).equals(Series.EXPOSED) ? 1 : Text.fold(word).equals(Series.UNEXPOSED) ? 0 : Double.NaN;
    }

    private String choices() {
        return switch (kind) {
            case BINARY -> "exposed or unexposed";
            case CATEGORY -> Text.list(exposure.labels(), "or");
            case AMOUNT -> "a number";
        };
    }
}

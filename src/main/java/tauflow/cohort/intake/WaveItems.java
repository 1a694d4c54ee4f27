package tauflow.cohort.intake;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.cohort.Policies;
import tauflow.cohort.Protocol;
import tauflow.cohort.Roles;
import tauflow.cohort.Text;
import tauflow.cohort.intake.VitalCodes.Said;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;
import tauflow.error.DataException;

/** Knows the order of a wave's items, and which of them a person needs there to count as seen. */
final class WaveItems {
    private final IntakeContext study;
    private final VitalCodes codes;
    private final ExposureReader exposure;
    private final OutcomeReader outcome;
    private final List<ColumnReader> confounders;
    /** By their columns' names, in causal order. */
    private final Map<String, ExposureReader> exposures = new LinkedHashMap<>();

    private final int waves;
    private final boolean allowUnmeasured;

    /** For each item, the waves at which someone has a value. */
    private final Map<String, BitSet> filled = new LinkedHashMap<>();

    private final Protocol.Order order;

    /** @param allowUnmeasured whether an item that is blank for everyone at a wave is passed over there */
    WaveItems(
            IntakeContext study,
            VitalCodes codes,
            ExposureReader exposure,
            OutcomeReader outcome,
            List<PersonRows> people,
            boolean allowUnmeasured) {
        this.study = study;
        this.codes = codes;
        this.exposure = exposure;
        this.outcome = outcome;
        Roles roles = study.rules.columns();
        boolean saysSo = !roles.byWave().isEmpty() || outcome.names().stream().anyMatch(roles::atEndOnly);
        this.allowUnmeasured = allowUnmeasured
                || saysSo
                || exposure.general()
                || study.rules.policies().imputes();
        confounders = study.rules.columns().confounders().stream()
                .map(study::variable)
                .toList();
        waves = study.due.lastOpen() + 1;
        confounders.forEach(column -> filled.put(column.name(), new BitSet()));
        exposure.all().forEach(reader -> exposures.put(reader.column().name(), reader));
        Stream.concat(exposures.keySet().stream(), outcome.names().stream())
                .forEach(name -> filled.put(name, new BitSet()));
        people.forEach(this::markFilled);
        order = new ItemOrder(study, exposure, outcome).of(people, this::blankBeforeOutcome);
    }

    Protocol.Order order() {
        return order;
    }

    boolean allowsUnmeasured() {
        return allowUnmeasured;
    }

    /** Whether some confounder or the outcome is blank for everyone at some wave. */
    boolean anyUnmeasured() {
        return filled.entrySet().stream()
                .anyMatch(item ->
                        !exposures.containsKey(item.getKey()) && item.getValue().cardinality() < waves);
    }

    boolean measured(ExposureReader one, int wave) {
        return one.constant() || measured(one.column().name(), wave);
    }

    /** Whether any outcome is. */
    boolean outcomeMeasured(int wave) {
        for (String name : outcome.names()) {
            if (measured(name, wave)) {
                return true;
            }
        }
        return false;
    }

    /** The confounders and exposure that a person who is seen has, in order. An event ends them. */
    private List<ColumnReader> neededAfterBaseline(int wave, boolean event) {
        if (event && order == Protocol.Order.INTERVAL) {
            return List.of();
        }
        boolean precedesOutcome = order == Protocol.Order.SAME_WAVE && outcomeMeasured(wave);
        return needed(wave, !exposure.general() || precedesOutcome || (!event && wave < waves - 1));
    }

    /** The items that a person lacks at a wave, by name. */
    List<String> blank(PersonRows person, OutcomeReader.Outcomes outcomes, int wave) {
        boolean closing = study.due.onlyEndsInterval(person, wave);
        List<String> blank = blank(
                person,
                wave,
                wave == 0
                        ? neededAtBaseline()
                        : closing ? List.of() : neededAfterBaseline(wave, outcomes.eventWave() == wave));
        for (int place = 0; place < outcome.names().size(); place++) {
            String name = outcome.names().get(place);
            if (measured(name, wave)
                    && outcomes.of(place)[wave].missing()
                    && !(wave == 0 && outcome.closesInterval())) {
                blank.add(name);
            }
        }
        return blank;
    }

    /** The items of a wave that a person missed, less an outcome that is known all the same. */
    List<String> unknownWhileAway(OutcomeReader.Outcomes outcomes, int wave) {
        List<String> unknown = new ArrayList<>(neededAfterBaseline(wave, false).stream()
                .map(ColumnReader::name)
                .toList());
        for (int place = 0; place < outcome.names().size(); place++) {
            String name = outcome.names().get(place);
            if (measured(name, wave) && (!outcomeKnownWhileAway() || outcomes.of(place)[wave].missing())) {
                unknown.add(name);
            }
        }
        return unknown;
    }

    /** An event, or an interval's outcome, can be known of someone who did not come. */
    boolean outcomeKnownWhileAway() {
        return outcome.event() || order == Protocol.Order.INTERVAL;
    }

    /** Whether a code says that the person was not seen, whatever is filled in. */
    boolean codedAbsent(PersonRows person, int wave) {
        Said said = codes.atWave(person, wave);
        return said != Said.ALIVE && said != Said.NOTHING;
    }

    /** Whether the person came: an item is filled in and no code denies it, or a code says that they were seen. */
    boolean attended(PersonRows person, int wave) {
        Occasion occasion = person.atWave()[wave];
        boolean codedSeen = codes.atWave(person, wave) == Said.ALIVE
                && !study.rules.codes().aliveUnseen().isEmpty();
        return occasion != null
                && !codedAbsent(person, wave)
                && (wave == 0
                        || codedSeen
                        || answered(occasion)
                        || (!outcome.closesInterval() && !outcome.cell(occasion).missing()));
    }

    /** Whether a confounder or the exposure is filled in. A single assignment may just be copied down the rows. */
    boolean answered(Occasion occasion) {
        return confounders.stream().anyMatch(column -> !column.at(occasion).missing())
                || exposure.all().stream()
                        .anyMatch(one ->
                                !one.constant() && !one.column().at(occasion).missing());
    }

    /** Says which items are blank for everyone at a wave, unless the analysis itself has said so. */
    void reportUnmeasured() {
        filled.forEach((name, at) -> {
            if (at.isEmpty() && !name.isEmpty() && waves < study.layout.waves()) {
                throw new DataException(
                        "Column " + study.label(name) + " is blank for everyone up to wave " + (waves - 1)
                                + ", and too few people are due at the waves after it (waves.as_of). Wait for more follow-up.");
            }
            if (at.isEmpty() && !name.isEmpty()) {
                throw new DataException(
                        "Column " + study.label(name) + " is blank for everyone in the study, at every wave."
                                + " Check its name and its codes under missing, or take it out of the analysis.");
            }
            List<String> gaps = IntStream.range(0, Math.min(waves, study.wavesWithRows))
                    .filter(wave -> !at.get(wave) && expected(name, wave))
                    .mapToObj(wave -> Text.brief(study.layout.labels().get(row(name, wave))))
                    .toList();
            if (!gaps.isEmpty()) {
                study.warnings.add(
                        "Column " + study.label(name) + " is blank for everyone at "
                                + (gaps.size() == 1 ? "wave " : "waves ")
                                + Text.list(gaps, "and")
                                + (passesOver(name)
                                        ? ", so it is taken as not measured there."
                                        : study.rules.policies().skippedItem() == Policies.Gap.IMPUTE
                                                ? ", so no onset is seen there, and the effect at that wave rests on the prior. Leave it out of waves.use."
                                                : ", so everyone counts as a dropout from there on. If it was not measured then, leave that"
                                                        + " wave out of waves.use"
                                                        + (exposures.containsKey(name)
                                                                ? "."
                                                                : ", or set policies.skipped_item: impute, which passes over such a gap, as regimes do.")));
            }
        });
    }

    /** The wave whose row holds an item's value at a wave. */
    private int row(String name, int wave) {
        return outcome.names().contains(name) && study.rules.design().intervalRows() ? wave - 1 : wave;
    }

    private boolean expected(String name, int wave) {
        Roles roles = study.rules.columns();
        int row = row(name, wave);
        List<String> listed = roles.byWave().get(name);
        if (row < 0
                || (row == Math.min(waves, study.wavesWithRows) - 1
                        && study.rules.design().intervalRows())
                || (listed != null && listed.get(row).isEmpty() && passesOver(name))) {
            return false;
        }
        if (outcome.names().contains(name)) {
            return roles.outcomeByWave() && !roles.atEndOnly(name) && !(wave == 0 && outcome.event());
        }
        boolean nothingFollows = wave == waves - 1 && order != Protocol.Order.SAME_WAVE;
        ExposureReader one = exposures.get(name);
        return one == null || wave == 0 || !(one.constant() || nothingFollows);
    }

    /** The effect of onset needs the exposure at every wave. */
    private boolean passesOver(String name) {
        return exposures.containsKey(name) ? exposure.general() : allowUnmeasured;
    }

    boolean measured(String name, int wave) {
        return requireNonNull(filled.get(name)).get(wave) || !passesOver(name);
    }

    /** An exposure that regimes set at wave 0 is needed there even if nobody has one. */
    private List<ColumnReader> neededAtBaseline() {
        List<ColumnReader> needed = needed(0, true);
        if (exposure.all().stream().noneMatch(one -> needed.contains(one.column()))
                && order != Protocol.Order.SAME_WAVE
                && study.rules.design().from().orElse(0) == 0) {
            needed.add(exposure.column());
        }
        return needed;
    }

    private List<ColumnReader> needed(int wave, boolean withExposure) {
        List<ColumnReader> needed = new ArrayList<>(confounders);
        for (ExposureReader one : exposure.all()) {
            if (withExposure && (wave == 0 || !one.constant())) {
                needed.add(one.column());
            }
        }
        needed.removeIf(column -> !measured(column.name(), wave));
        return needed;
    }

    private boolean blankBeforeOutcome(PersonRows person, int wave, boolean sameWave) {
        return !blank(person, wave, needed(wave, sameWave)).isEmpty();
    }

    private List<String> blank(PersonRows person, int wave, List<ColumnReader> columns) {
        List<String> blank = new ArrayList<>();
        for (ColumnReader column : columns) {
            if (blank(person, wave, column)) {
                blank.add(column.name());
            }
        }
        return blank;
    }

    private boolean blank(PersonRows person, int wave, ColumnReader column) {
        Occasion occasion = person.atWave()[wave];
        ExposureReader one = exposures.get(column.name());
        return occasion == null
                || (one != null
                        ? one.blank(person, occasion)
                        : column.at(occasion).missing());
    }

    private void markFilled(PersonRows person) {
        OutcomeReader.Outcomes outcomes = outcome.of(person);
        for (int wave = 0; wave < waves && wave <= outcomes.eventWave(); wave++) {
            if (codes.atWave(person, wave) == Said.DEAD && wave != outcomes.eventWave()) {
                break;
            }
            for (ColumnReader column : confounders) {
                mark(column, person, wave);
            }
            for (ExposureReader one : exposure.all()) {
                mark(one.column(), person, wave);
            }
            for (int place = 0; place < outcome.names().size(); place++) {
                if (!outcomes.of(place)[wave].missing()
                        && !outcomes.assumedFree().get(wave)) {
                    requireNonNull(filled.get(outcome.names().get(place))).set(wave);
                }
            }
        }
    }

    private void mark(ColumnReader column, PersonRows person, int wave) {
        BitSet at = requireNonNull(filled.get(column.name()));
        if (!at.get(wave) && !blank(person, wave, column)) {
            at.set(wave);
        }
    }
}

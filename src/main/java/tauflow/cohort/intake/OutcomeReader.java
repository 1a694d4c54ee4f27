package tauflow.cohort.intake;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Policies;
import tauflow.cohort.Roles;
import tauflow.cohort.Value;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;
import tauflow.cohort.layout.RowLayout;

/** Reads each person's outcome at each wave: a measurement, a first event, or none. */
final class OutcomeReader {
    static final Value NO = Value.of(Cell.of(0), Map.of());
    private static final Value YES = Value.of(Cell.of(1), Map.of());

    /**
     * One person's outcomes, whether or not they were seen.
     *
     * @param eventWave the first wave by which they had the event; the number of waves if they had none
     * @param aliveThrough the last wave that a time of event shows them to have lived to; -1 if none does
     * @param assumedFree the waves at which a blank is taken as no event
     * @param timing of the event, where a column gives it
     * @param earlier the values of the outcomes before the last, where there are several
     */
    record Outcomes(
            Value[] atWave,
            int eventWave,
            int aliveThrough,
            BitSet assumedFree,
            EventTimes.Timing timing,
            List<Value[]> earlier) {
        /** By its place in {@link OutcomeReader#names}. */
        Value[] of(int place) {
            return place < earlier.size() ? earlier.get(place) : atWave;
        }
    }

    private final IntakeContext study;
    private final String name;
    private final List<String> names;
    private final List<ColumnReader> columns;
    private final @Nullable EventFlag flag;
    private final @Nullable EventTimes times;
    private final Map<String, Outcomes> events = new HashMap<>();

    OutcomeReader(IntakeContext study) {
        this.study = study;
        Roles roles = study.rules.columns();
        String time = roles.eventTime();
        name = roles.outcome().isEmpty() && time != null ? time : roles.outcome();
        names = Stream.concat(roles.earlierOutcomes().stream(), Stream.of(name)).toList();
        columns = roles.outcomeByWave() ? names.stream().map(study::variable).toList() : List.of();
        flag = event() && !roles.outcome().isEmpty() ? EventFlag.ofOutcome(study, name) : null;
        times = time == null ? null : new EventTimes(study, time, flag, "event");
    }

    /** Empty where the question is survival. */
    String name() {
        return name;
    }

    /** In causal order, with {@link #name} last. */
    List<String> names() {
        return names;
    }

    boolean event() {
        return study.rules.design().event();
    }

    /** Whether the outcome is recorded apart from its wave's other items. */
    boolean closesInterval() {
        return times != null || study.rules.design().intervalRows();
    }

    /** Any outcome's cell that is filled in at one of {@link RowLayout#outcomeRows}; missing where no column gives it by wave. */
    Value cell(@Nullable Occasion occasion) {
        ColumnReader filled = filledAt(occasion);
        return filled == null ? Value.MISSING : filled.at(occasion);
    }

    @Nullable
    ColumnReader filledAt(@Nullable Occasion occasion) {
        for (ColumnReader column : columns) {
            if (!column.at(occasion).missing()) {
                return column;
            }
        }
        return null;
    }

    Outcomes of(PersonRows person) {
        // An event is read once, so that each fault in it is counted once.
        return event() ? events.computeIfAbsent(person.id(), id -> read(person)) : read(person);
    }

    private Outcomes read(PersonRows person) {
        int lastDue = study.due.lastDue(person);
        if (times != null) {
            return timed(times.of(person), lastDue);
        }
        PersonRows rows = study.layout.outcomeRows(person);
        List<Value[]> all = new ArrayList<>();
        for (int place = 0; place < names.size(); place++) {
            ColumnReader column = columns.isEmpty() ? null : columns.get(place);
            Value[] own = new Value[study.layout.waves()];
            Arrays.setAll(
                    own, wave -> wave <= lastDue && column != null ? column.at(rows.atWave()[wave]) : Value.MISSING);
            all.add(own);
        }
        Value[] values = all.remove(all.size() - 1);
        if (flag == null) {
            return new Outcomes(values, values.length, -1, new BitSet(), EventTimes.Timing.UNKNOWN, all);
        }
        int eventWave = values.length;
        for (Occasion occasion : rows.occasions()) {
            if (flag.at(person, occasion) == 1) {
                int wave = waveOf(rows, occasion);
                eventWave = wave <= lastDue ? wave : eventWave;
                break;
            }
        }
        // An event is never imputed: across a gap that is kept, it is dated where it is first recorded.
        Policies policies = study.rules.policies();
        boolean keepsGaps =
                policies.skippedItem() == Policies.Gap.IMPUTE || policies.returnAfterMiss() == Policies.Gap.IMPUTE;
        BitSet assumedFree = new BitSet();
        boolean knownLater = false;
        for (int wave = values.length - 1; wave >= 0; wave--) {
            boolean known = wave >= eventWave || !values[wave].missing();
            assumedFree.set(wave, !known && knownLater && keepsGaps && wave > 0);
            values[wave] = wave >= eventWave ? YES : known || assumedFree.get(wave) ? NO : Value.MISSING;
            knownLater |= known;
        }
        return new Outcomes(values, eventWave, -1, assumedFree, EventTimes.Timing.UNKNOWN, List.of());
    }

    /** An event on a row that no wave takes counts at the next wave. */
    private int waveOf(PersonRows rows, Occasion occasion) {
        int wave = 0;
        while (wave < study.layout.waves() && study.layout.position(rows, wave) < occasion.position()) {
            wave++;
        }
        return wave;
    }

    private Outcomes timed(EventTimes.Timing timing, int lastDue) {
        Value[] values = new Value[study.layout.waves()];
        int eventWave = values.length;
        int aliveThrough = -1;
        Arrays.fill(values, Value.MISSING);
        for (int wave = 0; wave <= lastDue || (eventWave < wave && wave < values.length); wave++) {
            double nominal = study.nominalTime(wave);
            values[wave] = timing.by(nominal) ? YES : timing.notBy(nominal) ? NO : Value.MISSING;
            if (timing.by(nominal)) {
                eventWave = Math.min(eventWave, wave);
            } else if (timing.notBy(nominal) && !timing.presumed()) {
                aliveThrough = wave;
            }
        }
        return new Outcomes(values, eventWave, aliveThrough, new BitSet(), timing, List.of());
    }
}

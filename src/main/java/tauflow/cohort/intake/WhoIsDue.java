package tauflow.cohort.intake;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.DataCut;
import tauflow.cohort.Field;
import tauflow.cohort.Text;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;
import tauflow.cohort.layout.TimeScale;
import tauflow.error.DataException;

/**
 * Applies {@code waves.as_of}. A person is due at a wave once its whole window lies on or before the cut. Nothing is read
 * of the waves at which they are not, as early visits and early deaths are not representative.
 */
final class WhoIsDue {
    private static final int ENOUGH_PEOPLE = 50;

    private final IntakeContext study;
    private final @Nullable Field column;
    private final Cell time;
    private int lastOpen;

    WhoIsDue(IntakeContext study, LocalDate today) {
        this.study = study;
        DataCut cut = study.rules.waves().asOf();
        column = cut instanceof DataCut.InColumn own ? study.table.require(own.name()) : null;
        time = cut instanceof DataCut.At at
                ? at.time()
                : cut instanceof DataCut.DaysAgo ago
                        ? Cell.date((double) today.toEpochDay() - ago.days())
                        : Cell.MISSING;
        lastOpen = study.rules.lateEntry() ? lastReached() : study.layout.waves() - 1;
        requireSameScale(column == null ? List.of(time) : column.distinct());
    }

    /** How many must reach a wave for it to be analysed. A small study needs only half of its people. */
    static int enoughOf(int people) {
        return Math.min(ENOUGH_PEOPLE, (people + 1) / 2);
    }

    /**
     * People who join late may all be followed for fewer waves than the file spans. A death or event with a time needs
     * no row.
     */
    private int lastReached() {
        int last = study.layout.waves() - 1;
        boolean timed = study.rules.columns().deathTime() != null
                || study.rules.columns().eventTime() != null;
        int withRows = IntStream.rangeClosed(0, last)
                .filter(wave -> study.layout.people().stream().anyMatch(person -> person.atWave()[wave] != null))
                .max()
                .orElse(0);
        return timed ? last : Math.min(last, withRows + (study.rules.design().intervalRows() ? 1 : 0));
    }

    /** Whether a wave is only the end of the file's last interval for someone who joined late, and so asks for no items. */
    boolean onlyEndsInterval(PersonRows person, int wave) {
        return study.rules.design().intervalRows() && wave == study.lateEntry.lastWave(person);
    }

    boolean given() {
        return column != null || !time.missing();
    }

    /** The date or time, or else the column's name; null if there is no cut. */
    @Nullable
    String shown() {
        return column != null ? column.name() : time.missing() ? null : time.shown();
    }

    /** The last wave at which enough people are due. Nobody counts as due at a later one. */
    int lastOpen() {
        return lastOpen;
    }

    /** On the scale of {@code waves.at}: infinite if there is none, NaN if the person's is unknown. */
    double cut(PersonRows person) {
        if (column == null) {
            return given() ? TimeScale.since(person.origin(), time.number()) : Double.POSITIVE_INFINITY;
        }
        // Rows may differ, as each delivery moves the cut on.
        double latest = Double.NaN;
        for (Occasion occasion : person.occasions()) {
            double written = study.clock.read(column, occasion.row(), person.id());
            latest = Double.isNaN(latest) || written > latest ? written : latest;
        }
        return TimeScale.since(person.origin(), latest);
    }

    /** Wave 0 needs no window to have closed: everyone who has had their baseline counts. */
    boolean joinsAfterCut(PersonRows person) {
        return given() && (visits() ? study.layout.position(person, 0) : study.nominalTime(0)) > cut(person);
    }

    int lastDue(PersonRows person) {
        int last = Math.min(lastOpen, study.lateEntry.lastWave(person));
        if (!given()) {
            return last;
        }
        double cut = cut(person);
        double window = requireNonNullElse(study.rules.waves().window(), 0.0);
        int wave = 0;
        while (wave < last && TimeScale.since(study.nominalTime(wave + 1), cut) >= window) {
            wave++;
        }
        return wave;
    }

    /** The last {@link Occasion#position} that may be used for the person's vital status. */
    double lastPosition(PersonRows person) {
        if (visits()) {
            return cut(person);
        }
        int last = lastDue(person);
        return last == study.layout.waves() - 1
                ? Double.POSITIVE_INFINITY
                : study.layout.positions()[last];
    }

    /** Leaves out the waves at which too few of the study's people are due, and gives each only their own due waves. */
    List<PersonRows> apply(List<PersonRows> people) {
        if (!given() && !study.rules.lateEntry()) {
            return people;
        }
        people.stream().filter(person -> Double.isNaN(cut(person))).forEach(this::refuseUnknown);
        study.problems.refuseIfAny();
        leaveOutWaves(people.stream().mapToInt(this::lastDue).toArray());
        return people.stream()
                .map(person -> {
                    @Nullable Occasion[] atWave = person.atWave().clone();
                    Arrays.fill(atWave, lastDue(person) + 1, atWave.length, null);
                    return person.with(person.occasions(), atWave);
                })
                .toList();
    }

    private void leaveOutWaves(int[] lastDue) {
        int enough = enoughOf(lastDue.length);
        for (int j = 1; j <= lastOpen; j++) {
            int wave = j;
            long due = Arrays.stream(lastDue).filter(last -> last >= wave).count();
            if (due >= enough) {
                continue;
            }
            String found = (due == 0 ? "Nobody is" : "Only " + Text.count(due, "person is", "people are"))
                    + " due at wave " + wave
                    + (given() ? " by waves.as_of (" + Text.brief(String.valueOf(shown())) + ")" : " after joining")
                    + ", and it needs " + enough + ". ";
            if (wave == 1) {
                throw new DataException(found + "So there is no effect to estimate yet. Wait for more follow-up, or"
                        + " check that waves.as_of is on the scale of the other times.");
            }
            study.warnings.add(found
                    + (wave == lastOpen ? "That wave is" : "That wave and those after it are")
                    + " left out until enough are, so the answer ends at wave " + (wave - 1) + ".");
            lastOpen = wave - 1;
        }
    }

    /**
     * A cut that stays as it was while rows are added would silently hide them. A cut that is relative to today hides
     * them on purpose.
     */
    void warnOfLaterRecords(List<PersonCourse> courses, WaveItems items) {
        if (!given() || study.rules.waves().asOf() instanceof DataCut.DaysAgo) {
            return;
        }
        long later = study.layout.people().stream()
                .filter(person -> anyVisitAfterCut(person, items))
                .count();
        later = Math.max(
                later,
                courses.stream()
                        .filter(course -> course.death().time() > cut(course.person())
                                || course.outcomes().timing().time() > cut(course.person()))
                        .count());
        if (later > 0) {
            study.warnings.add("At least " + Text.count(later, "person has", "people have")
                    + " a visit, death or event after waves.as_of, which is not used. If the data are newer than that,"
                    + " set it to when they were cut, or to today.");
        }
    }

    private boolean anyVisitAfterCut(PersonRows person, WaveItems items) {
        double cut = cut(person);
        if (visits()) {
            return person.occasions().stream().anyMatch(visit -> visit.position() > cut);
        }
        // A numbered wave's visit has no time, but cannot have come before the nominal time of the wave before.
        for (int wave = 1; wave < study.layout.waves(); wave++) {
            if (study.nominalTime(wave - 1) > cut && items.attended(person, wave)) {
                return true;
            }
        }
        return false;
    }

    private boolean visits() {
        return study.rules.columns().time() != null;
    }

    private void requireSameScale(List<Cell> cuts) {
        if (study.clock.dates()
                ? cuts.stream().anyMatch(Cell::numeric)
                : cuts.stream().anyMatch(cut -> cut.kind() == Cell.Kind.DATE)) {
            throw new DataException(
                    study.clock.dates()
                            ? "waves.as_of gives a number, but the other times are dates. Give it as a date, such as 2024-01-31."
                            : "waves.as_of gives a date, but the other times are numbers. Give it as a number on their"
                                    + " scale, or name each person's date of entry as columns.entry and give waves.at in days.");
        }
    }

    private void refuseUnknown(PersonRows person) {
        study.problems.add(
                study.table.place(person.baseline().row()) + ", person " + Text.brief(person.id()) + ": "
                        + (Double.isNaN(person.origin()) ? "the time of entry" : "the time of the cut")
                        + " is missing, so it is not known when they are due",
                "waves.as_of needs it for everyone. Fill it in, or leave the person out with a filter.");
    }
}

package tauflow.analysis.guess;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.guess.ColumnScreen.Reason;
import tauflow.analysis.guess.VitalGuess.Form;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** Settles the deaths, the exposure and the outcome, from what the user said or else from the data. Each may be unknown. */
final class QuestionGuess {
    final ColumnScreen screen;
    final @Nullable VitalGuess vital;
    final @Nullable NamedColumn exposure;
    final @Nullable OutcomeGuess outcome;
    /** The wave of a numbered column that the user named as the outcome. */
    final int lastWave;

    private final SampledTable table;

    QuestionGuess(
            SampledTable table, EventTimeGuess times, @Nullable String exposureName, @Nullable String outcomeName) {
        this.table = table;
        NamedColumn given = exposureName == null ? null : NamedColumn.given(exposureName, "--exposure", table);
        NamedColumn asked = outcomeName == null ? null : NamedColumn.given(outcomeName, "--outcome", table);
        boolean measured =
                asked != null && asked.column().varies() && asked.column().measurement();
        vital = VitalGuess.of(table, times, given == null ? null : given.column())
                .map(found -> measured ? found.apartFromIntervals(times) : found)
                .orElse(null);
        screen = new ColumnScreen(table, times, vital == null ? null : vital.death());
        if (given != null) {
            vet(given, asked);
        }
        boolean unordered = table.severalRows() && table.when() == null;
        List<ColumnByWave> free = table.columns().stream()
                .filter(column -> !unordered && !tellsOfDeath(column) && (asked == null || !asked.covers(column)))
                .toList();
        exposure =
                given != null ? given : ExposureGuess.among(screen.usable(free)).orElse(null);
        Optional<NumberedColumns> series = asked == null ? Optional.empty() : seriesEndingIn(asked);
        if (asked != null && series.isPresent()) {
            lastWave = Template.wave(
                            series.get().joined().name(), asked.column().name())
                    .orElseThrow();
            outcome = OutcomeGuess.of(NamedColumn.guessed(series.get().joined(), ""), vital, times);
        } else {
            lastWave = Integer.MAX_VALUE;
            outcome = asked != null ? OutcomeGuess.of(asked, vital, times) : guessOutcome(free, given != null, times);
        }
    }

    boolean hasRole(ColumnByWave column) {
        return (exposure != null && exposure.covers(column))
                || (outcome != null && outcome.covers(column))
                || tellsOfDeath(column);
    }

    /** Whether a person's follow-up ended in death or the event. */
    boolean ended(int person) {
        return Stream.concat(Stream.ofNullable(vital == null ? null : vital.death()), Stream.ofNullable(event()))
                .anyMatch(ending -> ending.happened(person));
    }

    @Nullable
    Ending event() {
        return outcome == null ? null : outcome.event();
    }

    boolean measuredOutcome() {
        return outcome != null && outcome.measured();
    }

    /** Not so where the exposure is settled at the start, and all that follows is given by its time. */
    boolean needsLaterVisits() {
        Ending event = event();
        return exposure == null
                || exposure.byWave()
                || outcome == null
                || outcome.measured()
                || (event != null && event.time() == null);
    }

    /** What is wrong with an exposure that the user may yet have reason to ask about. */
    Optional<String> caution() {
        return Optional.ofNullable(exposure)
                .map(NamedColumn::column)
                .flatMap(column -> screen.against(column)
                        .filter(List.of(Reason.DEATH, Reason.DROPOUT, Reason.TIME, Reason.LATER)::contains)
                        .map(reason -> "The exposure " + column.name() + " would not have been drafted (" + reason.words
                                + "). If it was not settled when follow-up began, those who lived longer had more chance of"
                                + " it, and the effect will be biased."));
    }

    private boolean tellsOfDeath(ColumnByWave column) {
        return vital != null && vital.death().uses(column);
    }

    private void vet(NamedColumn given, @Nullable NamedColumn asked) {
        ColumnByWave column = given.column();
        String start = "--exposure " + Text.quote(column.name());
        if (asked != null && asked.covers(column)) {
            throw new UsageException(start + " is the outcome too. Name two different columns.");
        }
        if (tellsOfDeath(column)) {
            throw new UsageException(start + " gives vital status or the end of follow-up, so it cannot be an exposure."
                    + " To ask about death, name it as --outcome.");
        }
        if (column.levels().size() < 2) {
            throw new UsageException(
                    start + " has fewer than two values, so there is nothing to compare. Name another column.");
        }
    }

    /** Where the exposure or vital status has a column a wave, one wave's outcome stands for all up to it. */
    private Optional<NumberedColumns> seriesEndingIn(NamedColumn asked) {
        boolean waves = (exposure != null && Template.is(exposure.column().name()))
                || (vital != null && vital.form() == Form.BY_WAVE);
        return table.numbered().stream()
                .filter(set -> waves && set.members().containsValue(asked.column()))
                .findFirst();
    }

    private @Nullable OutcomeGuess guessOutcome(List<ColumnByWave> free, boolean exposureGiven, EventTimeGuess times) {
        List<ColumnByWave> others = free.stream()
                .filter(column -> exposure == null || !exposure.covers(column))
                .toList();
        Optional<NamedColumn> named = OutcomeGuess.among(others, screen);
        // In a file of intervals that end in death, what changes is there to adjust for.
        boolean aboutDeath = vital != null && vital.endsRows();
        if (named.isPresent() && (!aboutDeath || named.get().column().hints(Hint.OUTCOME))) {
            return OutcomeGuess.of(named.get(), vital, times);
        }
        boolean nothingElse = vital != null
                && vital.form() != Form.UNDATED
                && screen.usable(others).stream().noneMatch(ColumnByWave::byWave);
        return aboutDeath || (nothingElse && exposureGiven) ? OutcomeGuess.SURVIVAL : null;
    }
}

package tauflow.analysis.guess;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.guess.VitalGuess.Form;
import tauflow.cohort.Roles;
import tauflow.cohort.Text;
import tauflow.cohort.Value;

/** Has each part of the draft written to fit the question and the deaths. */
final class Drafter {
    private static final int MOST_SUGGESTED = 6;

    private final SampledTable table;
    private final EventTimeGuess times;
    private final DraftLines draft = new DraftLines();
    private final TimelineGuess timeline;
    private final QuestionGuess question;
    private final @Nullable VitalGuess vital;
    private final @Nullable NamedColumn exposure;
    private final @Nullable OutcomeGuess outcome;

    Drafter(SampledTable table, @Nullable String exposureName, @Nullable String outcomeName) {
        this.table = table;
        times = new EventTimeGuess(table);
        question = new QuestionGuess(table, times, exposureName, outcomeName);
        vital = question.vital;
        exposure = question.exposure;
        outcome = question.outcome;
        timeline = new TimelineGuess(table, times, question::ended, draft);
    }

    DraftLines write() {
        writeId();
        question.caution().ifPresent(draft::caution);
        ColumnByWave limit = timeToHoldWavesAgainst(writeDeaths());
        ColumnByWave when = table.when();
        ColumnByWave clock = when == null
                ? null
                : timeline.writeLong(when, limit, question.needsLaterVisits(), question.measuredOutcome());
        boolean intervals = when != null && limit == null && ScheduleGuess.regular(when) && rowsAreIntervals();
        if (intervals) {
            draft.guess("file.rows", "interval", "a row's outcome and death follow its exposure");
        }
        if (when != null) {
            cautionOfLateFirstWave(when);
        }
        writeQuestion(intervals);
        List<ColumnByWave> spans = Stream.ofNullable(limit)
                .flatMap(end -> Stream.concat(
                        times.entry(end).stream(),
                        times.followedUntil(end).filter(until -> draft.has("columns.followed_until")).stream()))
                .toList();
        List<ColumnByWave> free = table.columns().stream()
                .filter(column -> !spans.contains(column) && !column.equals(clock) && !question.hasRole(column))
                .toList();
        List<ColumnByWave> confounders = new CovariateGuess(table, free, question.screen, exposure, outcome)
                .write(table.wide() && outcome == null && limit == null, draft);
        if (table.wide()) {
            writeWideWaves(confounders, limit);
        }
        return draft;
    }

    /** An event's time with no flag is blank for most, so that of death says more of how long people were followed. */
    private @Nullable ColumnByWave timeToHoldWavesAgainst(@Nullable ColumnByWave death) {
        Ending event = question.event();
        return event != null && event.time() != null && (event.flag() != null || death == null) ? event.time() : death;
    }

    private void writeId() {
        SampledTable.Stack only = table.only();
        if (only != null) {
            draft.guess("columns.id", Roles.ROW, "a person has a row for each kind of event, and the filter keeps one");
            draft.doubt(
                    "filters." + only.column(), List.of(only.value()), "no other kind's follow-up outlasts this one's");
        } else if (table.id().equals(Roles.ROW)) {
            draft.doubt("columns.id", Roles.ROW, "no column names people, so each row is taken as one");
        } else {
            draft.guess("columns.id", table.id(), table.wide() ? "a row a person" : "it has several rows a person");
        }
        if (table.severalRows() && table.when() == null) {
            draft.ask(
                    "columns.wave",
                    "no column puts a person's rows in order of time; if they are not waves, keep one each");
        }
    }

    /** Returns the time of death, if the waves must be held against one. */
    private @Nullable ColumnByWave writeDeaths() {
        if (vital == null) {
            draft.offer("columns.alive", "alive", "no vital status was found; without one, nobody dies");
            cautionOfLastValues();
            return null;
        }
        Ending death = vital.death();
        ColumnByWave column = death.columns().get(0);
        if (vital.form() == Form.UNDATED && table.severalRows()) {
            draft.offer("columns.died", column.name(), "needs its time, as columns.death_time");
            draft.caution(column.name()
                    + " says who died, but no column says when. Until one does, the dead count as dropouts.");
            return null;
        }
        if (measuredOnce() && deathsCameLater(death)) {
            draft.offer(
                    "columns.dead", column.name(), "not used: these people have the outcome, so they died after it");
            return null;
        }
        vital.write(times, draft);
        return death.time();
    }

    /** The last of several states is often death, and only a codebook can say. */
    private void cautionOfLastValues() {
        table.columns().stream()
                .filter(column -> table.when() != null && column.levels().size() > 2 && Courses.endsRows(column))
                .findFirst()
                .ifPresent(
                        column -> draft.caution(
                                "Nobody has a row after one of the values of " + column.name()
                                        + ". If it means death, give that column as columns.status, with its codes. Until then nobody dies."));
    }

    /** The first wave is adjusted for, which takes away part of the effect if it followed the exposure. */
    private void cautionOfLateFirstWave(ColumnByWave when) {
        if (exposure == null
                || exposure.byWave()
                || !question.measuredOutcome()
                || !(when.levels().get(0).cell().number() > 0)) {
            return;
        }
        table.columns().stream()
                .filter(column -> !column.byWave() && column.words().matches("(.* )?(base|baseline|pre)"))
                .findFirst()
                .ifPresent(column -> draft.caution(
                        "Each person's first row is taken as measured before the exposure. If " + column.name()
                                + " is the baseline and that row came later, add a row at 0 that holds it."));
    }

    private boolean measuredOnce() {
        NamedColumn named = outcome == null || !outcome.measured() ? null : outcome.named();
        return table.wide()
                && named != null
                && vital != null
                && vital.form() != Form.BY_WAVE
                && (!named.byWave() || vital.form() == Form.UNDATED);
    }

    private boolean deathsCameLater(Ending death) {
        ColumnByWave measured = outcomeColumn();
        ColumnByWave time = death.time();
        if (time == null) {
            return measured.everyone().anyMatch(person -> death.happened(person) && hasLastOutcome(person));
        }
        double[] durations = times.durations(time);
        double at = measuredAt(death, time);
        return measured.everyone()
                        .filter(person -> death.happened(person) && durations[person] <= at)
                        .count()
                < 3;
    }

    /** The last death that came before anyone with the outcome had left. */
    private double measuredAt(Ending death, ColumnByWave time) {
        double[] durations = times.durations(time);
        double firstToLeave = Associations.quantile(
                time.everyone()
                        .filter(this::hasLastOutcome)
                        .mapToDouble(person -> durations[person])
                        .toArray(),
                0);
        return time.everyone()
                .filter(person -> death.happened(person) && !(durations[person] >= firstToLeave))
                .mapToDouble(person -> durations[person])
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }

    private boolean hasLastOutcome(int person) {
        List<Value> own = outcomeColumn().people().get(person);
        return !own.get(own.size() - 1).missing();
    }

    private ColumnByWave outcomeColumn() {
        return requireNonNull(requireNonNull(outcome).named()).column();
    }

    private boolean rowsAreIntervals() {
        if (vital != null && vital.form() != Form.UNDATED) {
            return vital.form() == Form.BY_INTERVAL;
        }
        if (outcome == null || exposure == null) {
            return false;
        }
        Ending event = outcome.event();
        // Nobody enters a study by having its event, unless the first row is a stretch of time.
        return event == null
                ? outcome.onlyAtEnd()
                        && exposure.byWave()
                        && Courses.measuredWith(outcomeColumn(), value -> true, List.of(exposure.column())) > 0.9
                : Courses.onlyInLastRow(outcomeColumn(), event::marked)
                        && (times.stop().isPresent() || outcomeColumn().shareAtBaseline(event::marked) > 0);
    }

    private void writeQuestion(boolean intervals) {
        if (exposure == null) {
            List<ColumnByWave> usable = question.screen.usable(table.columns());
            draft.ask(
                    "columns.exposure",
                    "what to find the effect of"
                            + suchAs(Stream.concat(
                                    usable.stream().filter(column -> column.hints(Hint.TREATMENT)),
                                    usable.stream()
                                            .filter(column -> column.varies()
                                                    && column.levels().size() <= 3))));
            if (usable.stream().anyMatch(column -> column.varies() && column.flag())) {
                draft.offer(
                        "policies.exposure_reverts",
                        "ever",
                        "if the exposure can end, and you want the effect of its first onset");
            }
        } else {
            exposure.write("columns.exposure", draft);
            ExposureGuess.write(
                    exposure,
                    intervals || (outcome != null && (!outcome.measured() || outcome.onlyAtEnd())),
                    outcome != null,
                    draft);
        }
        if (outcome != null) {
            outcome.write(draft);
            return;
        }
        draft.ask(
                "columns.outcome",
                "what it may affect"
                        + suchAs(question.screen.usable(table.columns()).stream()
                                .filter(column -> column.varies() && column.measurement()))
                        + (vital == null ? "" : "; left empty, the question is survival"));
    }

    private void writeWideWaves(List<ColumnByWave> confounders, @Nullable ColumnByWave limit) {
        List<NamedColumn> asked = Stream.concat(
                        Stream.ofNullable(exposure), Stream.ofNullable(outcome == null ? null : outcome.named()))
                .toList();
        List<ColumnByWave> used = new ArrayList<>(confounders);
        asked.forEach(named -> used.add(named.column()));
        used.addAll(vital == null ? List.of() : vital.death().columns());
        List<NumberedColumns> templates =
                used.stream().flatMap(column -> table.template(column).stream()).toList();
        if (!templates.isEmpty()) {
            timeline.writeTemplates(templates, question.lastWave, limit);
        } else if (limit != null && asked.stream().anyMatch(NamedColumn::byWave)) {
            timeline.askForTimes(limit);
        } else if (limit != null && vital != null && measuredOnce()) {
            timeline.writeOneMeasurement(limit, measuredAt(vital.death(), limit));
        } else if (limit != null) {
            timeline.writeFollowUp(limit);
        }
    }

    private static String suchAs(Stream<ColumnByWave> columns) {
        List<String> names = columns.map(ColumnByWave::name)
                .distinct()
                .limit(MOST_SUGGESTED)
                .map(Text::brief)
                .toList();
        return names.isEmpty() ? "" : ", such as " + Text.list(names, "or");
    }
}

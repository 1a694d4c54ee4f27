package tauflow.draft;

import static tauflow.draft.FollowUpTimes.complete;
import static tauflow.draft.FollowUpTimes.outlasts;
import static tauflow.draft.FollowUpTimes.ties;
import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.every;
import static tauflow.draft.Lists.first;
import static tauflow.draft.Lists.head;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.sole;
import static tauflow.draft.Lists.where;
import static tauflow.draft.Statistics.mean;
import static tauflow.draft.Statistics.median;
import static tauflow.draft.Statistics.quantile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Value;
import tauflow.draft.Layout.Shape;
import tauflow.draft.Question.Option;

/** Finds how follow-up ends: the columns of death, and whether the outcome is death, an event or a measurement. */
final class Ending {
    private static final String DEATH = "death:";
    private static final String EVENT = "event:";
    private static final String SAID = "its name or labels say so";

    private final Layout layout;
    private final Interview interview;
    private final SettingLines lines;
    private final StatusCodes status;
    private @Nullable Series outcome;
    final FollowUpTimes times;
    /** The columns that have a role here. */
    final List<Series> used = new ArrayList<>();
    /** The column of death's or the event's time, if the draft has one. */
    @Nullable
    Series time;
    /** Whether the outcome is neither death nor an event. */
    boolean measurement = true;
    /** Whether a row's outcome follows its exposure. */
    boolean intervals;
    /** Whether each row runs from a start to a stop. */
    boolean spells;

    Ending(Layout layout, Interview interview, SettingLines lines) {
        this.layout = layout;
        this.interview = interview;
        this.lines = lines;
        times = FollowUpTimes.of(layout);
        status = new StatusCodes(layout);
        outcome = layout.outcome();
    }

    /** Whether a column tells of the end of follow-up, with a role here or without. */
    boolean tellsOf(Series column) {
        Predicate<Value> timed = level -> times.shortFor(column.ever(column.is(level))) != null;
        return times.certain(column)
                || status.rank(column) > 1
                || status.endsRows(column)
                || (column.named(Hint.DEATH) && !column.named(Hint.OTHERS))
                || (column.coded() && !column.varies() && any(column.levels(), timed));
    }

    /** Whether the outcome is measured only after the baseline. */
    boolean atEndOnly() {
        return outcome != null && layout.longTable() && outcome.blankAtFirst() > 0.99;
    }

    void write() {
        List<Series> flags = new ArrayList<>(layout.others(column -> status.rank(column) > 0));
        flags.sort(Comparator.comparing(column -> -status.rank(column)));
        if (outcome != null && times.all().contains(outcome) && outcome.absent() >= 0.2 && writeDated(outcome, flags)) {
            return;
        }
        if (outcome != null && !outcome.varies() && (outcome.measurement() || outcome.dates()) && complete(outcome)) {
            askForFlag(outcome, where(flags, flag -> !flag.varies()));
        }
        Series named = outcome;
        boolean timed = named != null
                && !named.varies()
                && !named.measurement()
                && !times.all().isEmpty();
        if (!(named != null && named.coded() && (timed || flags.contains(named)) && writeOutcome(named))) {
            findDeath(where(flags, flag -> !flag.equals(named)));
        }
        if (measurement) {
            lines.set("columns.outcome", named == null ? SettingLines.BLANK : named.name(), "outcome", "");
        }
    }

    /** An outcome may be the time of a death or an event, and blank for whoever had none. */
    private boolean writeDated(Series date, List<Series> flags) {
        boolean death = date.named(Hint.DEATH);
        String text = "Is " + date + " the time of death, the time of another event, or a measurement?";
        List<Option> options = Option.of(List.of("death", "event", "measurement"));
        String meaning = interview.one("ends", text, options, death ? "death" : "event", death);
        measurement = "measurement".equals(meaning);
        if ("death".equals(meaning)) {
            writeDateOfDeath(date);
        } else if (!measurement) {
            use("event_time", date, "ends", "");
            interview.caution(
                    "Whoever has no " + date
                            + " counts as free of the event at every wave. That is right only if everyone was followed to the last.",
                    rules -> rules.columns().outcome().isEmpty());
            findDeath(flags);
            time = date;
        }
        return !measurement;
    }

    /** A follow-up time is cut short by censoring, so the question is about its flag. */
    private void askForFlag(Series named, List<Series> flags) {
        boolean onlyTime = times.all().isEmpty() && !flags.isEmpty() && quantile(named.numbers(), 0) >= 0;
        if (onlyTime || times.all().contains(named)) {
            interview.caution(
                    "The outcome " + named
                            + " looks like a follow-up time, which censoring cuts short. Give it as columns.death_time or event_time, with its flag.",
                    rules -> rules.columns().outcome().equals(named.name()));
            String text = "If " + named
                    + " is a follow-up time, which column says how it ended? With none, it is a measurement.";
            boolean sure = flags.size() == 1 && times.all().equals(List.of(named)) && named.named(Hint.FOLLOW_UP);
            List<Series> coded = layout.fixed(column -> column.coded() && !column.measurement());
            Series flag = interview.column("flag", text, coded, head(flags), sure);
            time = flag == null ? null : named;
            outcome = flag == null ? named : flag;
        }
    }

    /** @return whether the outcome's column gives the deaths too */
    private boolean writeOutcome(Series flag) {
        List<String> said = status.saidDead(flag);
        int rank = status.rank(flag);
        boolean another = !layout.others(one -> !one.equals(flag) && status.rank(one) >= Math.max(1, rank))
                .isEmpty();
        boolean event = said.isEmpty() && (another || status.recurs(flag) || (rank < 2 && !flag.varies()));
        List<String> likely = map(said.isEmpty() ? likelyEnd(flag) : said, code -> (event ? EVENT : DEATH) + code);
        interview.caution(
                "The outcome " + flag
                        + " looks like the way that follow-up ended, but is analysed as a measurement. Give it with its time, as columns.died or event_time.",
                rules -> rank > 1
                        && rules.columns().outcome().equals(flag.name())
                        && !rules.design().event()
                        && rules.columns().times().isEmpty());
        String text = "Which values of " + flag
                + " mean death, and which an event short of death? With none, it is a measurement.";
        List<Option> options = new ArrayList<>(flag.options(DEATH));
        options.addAll(flag.options(EVENT));
        List<String> meanings =
                interview.several("ends", text, options, likely.isEmpty() ? null : likely, !said.isEmpty());
        List<String> died = flag.codes(level -> meanings.contains(DEATH + Series.code(level)));
        List<String> events = flag.codes(level -> meanings.contains(EVENT + Series.code(level)));
        measurement = meanings.isEmpty();
        if (!events.isEmpty()) {
            writeEvent(flag, events);
        }
        if (!died.isEmpty()) {
            writeDeath(flag, died, interview.why("ends", SAID));
        }
        return !died.isEmpty();
    }

    private void writeEvent(Series flag, List<String> codes) {
        Series own = flag.varies() ? spellEnd() : time != null ? time : timeOf(flag, "event_time", codes);
        measurement = own == null && !flag.varies();
        if (measurement) {
            return;
        }
        use("outcome", flag, "outcome", "");
        lines.set("codes.event", codes, "ends", "");
        if (own != null) {
            time = use("event_time", own, "event_time", "the end of follow-up for the event");
        } else {
            lines.set("model.outcome_type", "event", "nothing is measured after it");
            intervals |= status.measuredOn(flag, codes);
        }
    }

    private void findDeath(List<Series> flags) {
        List<Series> dates = where(times.all(), one -> one.named(Hint.DEATH));
        Series date = any(dates, this::afterEveryWave) ? null : first(dates, one -> !complete(one));
        List<Series> usable = where(flags, this::usable);
        boolean flagServes = any(usable, flag -> flag.varies() || any(times.all(), FollowUpTimes::complete));
        if (date != null && !flagServes && (!measurement || layout.when() != null)) {
            writeDateOfDeath(date);
            return;
        }
        List<Series> best = where(usable, flag -> status.rank(flag) == status.rank(usable.get(0)));
        boolean unnamed = best.isEmpty() && layout.longTable() && !times.all().isEmpty();
        List<Series> offered = unnamed ? layout.fixed(one -> one.coded() && !one.equals(outcome)) : usable;
        Series flag = interview.column("death", "Which column says who died?", offered, head(best), best.size() == 1);
        if (flag == null) {
            return;
        }
        List<String> said = status.saidDead(flag);
        List<String> likely = !said.isEmpty() || (flag.named(Hint.CENSORING) && measurement) ? said : likelyEnd(flag);
        String text = "Which values of " + flag + " mean that the person died?";
        List<String> died = interview.several("died", text, flag.options(""), likely, !said.isEmpty());
        if (!said.isEmpty()) {
            warnIfUnused(flag);
        }
        if (!died.isEmpty()) {
            writeDeath(flag, died, interview.why("died", SAID));
        }
    }

    private boolean afterEveryWave(Series deaths) {
        Series when = layout.when();
        return measurement
                && when != null
                && when.numeric()
                && FollowUpTimes.onScale(deaths, when)
                && quantile(deaths.numbers(), 0) > quantile(when.numbers(), 1);
    }

    /** With one measurement of the outcome, deaths count only if they came before it. */
    private boolean usable(Series flag) {
        Series measured = outcome;
        if (!layout.twoTimes() || flag.varies() || !measurement || measured == null) {
            return true;
        }
        IntPredicate unmeasured = person -> measured.closing(person).missing();
        return !flag.named(Hint.CENSORING)
                && any(flag.levels(), level -> flag.share(flag.ever(flag.is(level)), unmeasured) > 0.95);
    }

    private void writeDateOfDeath(Series date) {
        time = use("death_time", date, "", "it is blank for most, and follows the others' rows");
        warnIfUnused(date);
        IntPredicate died = person -> !date.first(person).missing();
        List<Series> ends = layout.fixed(one -> complete(one)
                && !used.contains(one)
                && one.dates() == date.dates()
                && (one.dates() || one.measurement()));
        // The end of follow-up is the time of death for the dead, whatever it is called.
        List<Series> tied = where(ends, one -> one.share(died, person -> one.end(person) == date.end(person)) > 0.9);
        List<Series> likely = tied.isEmpty() ? where(ends, times.all()::contains) : tied;
        String text = "Which column says when follow-up ended for the living?";
        Series end = likely.isEmpty()
                ? null
                : interview.column("followed_until", text, ends, longest(likely), tied.size() == 1);
        if (end != null) {
            use("followed_until", end, "followed_until", "everyone has it");
        }
        interview.caution(
                "Whoever has no " + date
                        + " counts as alive at every wave. That is right only if every death was recorded.",
                rules -> date.name().equals(rules.columns().deathTime())
                        && !rules.columns().followUpEnds());
    }

    private void warnIfUnused(Series column) {
        interview.caution(
                "Column " + column + " seems to record deaths, but no setting gives vital status.",
                rules -> rules.columns().vital() == null && rules.columns().deathTime() == null);
    }

    private void writeDeath(Series flag, List<String> died, String why) {
        used.add(flag);
        boolean beforeOutcome = measurement && outcome != null && layout.twoTimes();
        Series own = flag.equals(outcome) ? time : null;
        Series end = flag.varies() ? spellEnd() : own != null || beforeOutcome ? own : timeOf(flag, "time", List.of());
        boolean onMeasuredRow = flag.varies() && status.measuredOn(flag, died);
        if (end != null) {
            time = use("death_time", end, "time", "the end of follow-up");
            use("died", flag, "death", "");
            lines.set("codes.died", died, why);
        } else if (flag.varies() ? measurement && onMeasuredRow && !atEndOnly() : !layout.twoTimes()) {
            String fault =
                    "Column " + flag + " says who died, but not when, so the dead would count as living dropouts.";
            interview.confirm("undated", fault + " Add a time of death, or a row for the wave after it.");
        } else {
            intervals |= onMeasuredRow;
            status.write(flag, died, why, interview, lines);
        }
    }

    private Series use(String role, Series column, String question, String evidence) {
        lines.set("columns." + role, column.name(), question, evidence);
        used.add(column);
        return column;
    }

    /** Where rows are spells of any length, the end of the last is the end of follow-up. */
    private @Nullable Series spellEnd() {
        Series start = measurement || layout.shape() != Shape.VISITS ? null : layout.when();
        Series stop = start == null ? null : first(layout.clocks(), clock -> Layout.abut(start, clock));
        spells |= stop != null;
        return stop;
    }

    /** @param events the flag's codes for an event; empty for a death */
    private @Nullable Series timeOf(Series flag, String key, List<String> events) {
        List<Series> timed = where(times.all(), one -> complete(one) || !events.isEmpty());
        List<Series> usual = where(timed, one -> one.named(Hint.FOLLOW_UP, Hint.DEATH));
        Series sure = events.isEmpty() ? null : times.shortFor(flag.ever(flag.in(events)));
        if (sure == null && timed.size() == 1 && (layout.when() != null || usual.size() == 1)) {
            sure = timed.get(0);
        } else if (events.isEmpty() && timed.size() > 1) {
            Series longest = first(timed, one -> every(timed, other -> outlasts(one, other) && ties(one, other)));
            sure = longest != null ? longest : sole(usual);
        }
        Set<Series> offered = new LinkedHashSet<>(timed);
        offered.addAll(layout.fixed(one -> (one.measurement() || one.dates()) && complete(one)));
        Series unnamed = status.rank(flag) == 2 ? sole(where(offered, one -> !one.named(Hint.BACKGROUND))) : null;
        Series likely = sure != null ? sure : timed.isEmpty() ? unnamed : longest(timed);
        String text = "Which column has the time that goes with " + flag + "?";
        boolean none = every(offered, one -> one.named(Hint.BACKGROUND) && !timed.contains(one));
        return none ? null : interview.column(key, text, List.copyOf(offered), likely, sure != null);
    }

    static @Nullable Series longest(List<Series> times) {
        return times.stream()
                .max(Comparator.comparing(time -> median(time.numbers())))
                .orElse(null);
    }

    /** Of a flag by wave, the values that end a person's rows; otherwise the one whose follow-up is shortest. */
    private List<String> likelyEnd(Series flag) {
        if (flag.varies() && !status.recurs(flag)) {
            return status.likelyDead(flag);
        }
        List<Series> timed = where(times.all(), FollowUpTimes::complete);
        List<Series> ends = new ArrayList<>(where(timed, one -> one.named(Hint.FOLLOW_UP)));
        ends.addAll(timed);
        ends.addAll(layout.others(column -> column.measurement() && !column.named(Hint.BACKGROUND)));
        Series end = time != null ? time : head(ends);
        if (end == null || (flag.flag() && !flag.named(Hint.CENSORING))) {
            return flag.codes(level -> level.flag() == 1);
        }
        Function<Value, Double> length =
                level -> mean(end.each(one -> flag.startsAt(level).test(one) ? end.end(one) : Double.NaN));
        return List.of(Series.code(Collections.min(flag.levels(), Comparator.comparing(length))));
    }
}

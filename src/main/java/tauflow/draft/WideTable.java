package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;
import static tauflow.draft.Statistics.alike;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.draft.Layout.Shape;
import tauflow.draft.Question.Option;

/** Finds the waves of a table with a row a person, in its numbered columns. */
final class WideTable {
    private static final Pattern NUMBER = Pattern.compile("(?<!\\d)\\d{1,8}(?!\\d)");
    /** A wave with a higher number than this is a year. */
    private static final int YEARS = 30;

    private final Interview interview;
    private final SettingLines lines;
    private final List<Series> plain;
    private final Set<Integer> laterYears = new HashSet<>();
    /** Each template's columns, by wave. */
    private final Map<String, NavigableMap<Integer, Series>> sets = new LinkedHashMap<>();

    WideTable(Grouping people, Interview interview, SettingLines lines) {
        this.interview = interview;
        this.lines = lines;
        List<int[]> rows = map(people.people, own -> new int[] {own[0]});
        plain = map(people.others(field -> true), field -> Series.of(field, rows));
        for (Series column : plain) {
            templates(column.name()).forEach((template, wave) -> {
                sets.computeIfAbsent(template, absent -> new TreeMap<>()).put(wave, column);
            });
        }
        sets.values().removeIf(set -> set.size() < 2);
    }

    /** The templates that a name could be a wave of, each with that wave. */
    static Map<String, Integer> templates(String name) {
        Map<String, Integer> found = new LinkedHashMap<>();
        for (Matcher number = NUMBER.matcher(name); number.find(); ) {
            String template = name.substring(0, number.start()) + Template.WAVE + name.substring(number.end());
            found.put(template, Integer.parseInt(number.group()));
        }
        return found;
    }

    Layout layout() {
        Set<String> repeated = new LinkedHashSet<>(where(sets.keySet(), this::repeated));
        List<Series> offered = new ArrayList<>(
                map(sets.keySet(), name -> across(name, set(name).keySet())));
        offered.sort(Comparator.comparing(column -> !repeated.contains(column.name())));
        offered.addAll(plain);
        Subject asked = Subject.ask(offered, interview);
        Subject subject = new Subject(asked.exposure(), outcomeByWave(asked.outcome()));
        String leading = sets.containsKey(subject.outcome()) ? subject.outcome() : subject.exposure();
        if (leading == null || !sets.containsKey(leading)) {
            // With no waves to go by, only a year in a name shows that a column is the later one.
            List<String> years = where(repeated, name -> set(name).firstKey() > YEARS);
            years.forEach(name -> leaveOutAfter(set(name).firstKey(), name, Exclusion.LATER_WAVE));
            return new Layout(Shape.WIDE, plain, null, List.of(), List.of(), subject, false);
        }
        int last = Template.wave(leading, String.valueOf(asked.outcome())).orElse(Integer.MAX_VALUE);
        List<Integer> waves = List.copyOf(set(leading).headMap(last, true).keySet());
        Layout all = arranged(waves, leading, subject);
        Collection<Series> members = set(leading).values();
        double[] first = members.iterator().next().numbers();
        List<Series> alike =
                where(plain, one -> one.measurement() && !members.contains(one) && alike(one.numbers(), first));
        String baseline = Baseline.ask(all, alike, interview);
        if (baseline == null || !all.waves().contains(baseline)) {
            return listed(Layout.find(alike, baseline), leading, waves, subject.exposure());
        }
        List<Integer> used = waves.subList(all.waves().indexOf(baseline), waves.size());
        if (any(aligned(used), name -> set(name).size() > used.size())) {
            lines.set("waves.use", used, "baseline", "the waves up to the outcome");
        }
        Layout layout = arranged(used, leading, subject);
        layout.columns().forEach(column -> leaveOutAfter(used.get(0), column.name(), Exclusion.IN_TEMPLATE));
        List<String> later = new ArrayList<>(aligned(used));
        later.addAll(where(repeated, name -> used.containsAll(set(name).keySet())));
        later.forEach(name -> leaveOutAfter(used.get(0), name, Exclusion.LATER_WAVE));
        return layout;
    }

    private NavigableMap<Integer, Series> set(String template) {
        return sets.getOrDefault(template, new TreeMap<>());
    }

    /** The templates that have all of some waves. */
    private List<String> aligned(List<Integer> waves) {
        return where(sets.keySet(), name -> set(name).keySet().containsAll(waves));
    }

    /**
     * Numbered columns may as well be the items of a questionnaire. One thing measured again loses people at each wave,
     * or has the same waves as others, or stays alike.
     */
    private boolean repeated(String template) {
        List<Series> members = List.copyOf(set(template).values());
        Set<Integer> waves = set(template).keySet();
        boolean dwindles = 1 - members.get(members.size() - 1).absent()
                < 0.98 * (1 - members.get(0).absent());
        return (dwindles && eachNext(members, (before, next) -> 1 - next.absent() <= 1.05 * (1 - before.absent())))
                || where(sets.values(), set -> set.keySet().equals(waves)).size() > 2
                || eachNext(members, (before, next) -> next.measurement() && alike(before.numbers(), next.numbers()));
    }

    private static boolean eachNext(List<Series> members, BiPredicate<Series, Series> test) {
        return IntStream.range(1, members.size()).allMatch(k -> test.test(members.get(k - 1), members.get(k)));
    }

    /** The template that the outcome is, or is a later wave of; otherwise the outcome itself. */
    private @Nullable String outcomeByWave(@Nullable String outcome) {
        String template = templates(String.valueOf(outcome)).entrySet().stream()
                .filter(one -> set(one.getKey()).lowerKey(one.getValue()) != null)
                .map(Map.Entry::getKey)
                .max(Comparator.comparing(this::repeated)
                        .thenComparing(name -> set(name).size()))
                .orElse(null);
        if (template == null) {
            return outcome;
        }
        boolean sure = repeated(template);
        String text = "Are the columns " + Text.brief(template) + " one thing, measured at each wave?";
        String answer = interview.one("repeated", text, Option.of(List.of("yes", "no")), sure ? "yes" : "no", sure);
        return "yes".equals(answer) ? template : outcome;
    }

    private Layout arranged(List<Integer> waves, String leading, Subject subject) {
        Series exposure = Layout.find(plain, subject.exposure());
        List<String> aligned = aligned(waves);
        Map<Series, String> templateOf = new HashMap<>();
        sets.forEach((name, set) -> {
            if (name.equals(subject.exposure()) || (aligned.contains(name) && !set.containsValue(exposure))) {
                set.tailMap(waves.get(0), true).values().forEach(member -> templateOf.putIfAbsent(member, name));
            }
        });
        Map<String, Series> byName = new LinkedHashMap<>();
        for (Series column : plain) {
            Function<String, Series> made =
                    name -> templateOf.containsKey(column) ? across(name, waves) : spread(column, waves.size());
            byName.computeIfAbsent(templateOf.getOrDefault(column, column.name()), made);
        }
        Series measured = across(leading, waves);
        List<Value> numbers = map(waves, wave -> Value.of(Cell.of(wave), Map.of()));
        Series when = measured.with(
                row -> measured.blank(row) && !measured.opens(row) ? Value.MISSING : numbers.get(measured.place(row)));
        List<Series> columns = List.copyOf(byName.values());
        return new Layout(Shape.WIDE, columns, when, List.of(when), map(waves, String::valueOf), subject, false);
    }

    /** The outcome's baseline is a column outside its set, or it has none. Every numbered column then follows the exposure. */
    private Layout listed(@Nullable Series baseline, String template, List<Integer> waves, @Nullable String exposure) {
        List<@Nullable Series> members = new ArrayList<>(map(waves, set(template)::get));
        members.add(0, baseline);
        String readable = Template.readable(template);
        String name = readable + (Layout.find(plain, readable) == null ? "" : "_by_wave");
        List<Object> names = members.stream()
                .map(one -> one == null ? SettingLines.BLANK : one.name())
                .toList();
        lines.set("columns.by_wave", Map.of(name, names), "baseline", "");
        leaveOutAfter(-1, template, Exclusion.IN_TEMPLATE);
        aligned(waves).forEach(other -> leaveOutAfter(-1, other, Exclusion.LATER_WAVE));
        List<Series> columns = new ArrayList<>(List.of(plain.get(0).across(name, members)));
        columns.addAll(map(where(plain, one -> !members.contains(one)), one -> spread(one, members.size())));
        List<String> times = new ArrayList<>(map(waves, String::valueOf));
        times.add(0, "0");
        return new Layout(Shape.WIDE, columns, null, List.of(), times, new Subject(exposure, name), false);
    }

    /** A column is also later if its name has a later wave's year in it, as a change since the baseline does. */
    private void leaveOutAfter(int baseline, String template, Exclusion reason) {
        set(template).tailMap(baseline, false).forEach((wave, member) -> {
            lines.leaveOut(member.name(), reason);
            if (wave > YEARS && reason == Exclusion.LATER_WAVE && laterYears.add(wave)) {
                List<String> names =
                        where(map(plain, Series::name), name -> templates(name).containsValue(wave));
                names.forEach(name -> lines.leaveOut(name, reason));
            }
        });
    }

    private Series across(String template, Collection<Integer> waves) {
        return plain.get(0)
                .across(template, waves.stream().map(set(template)::get).toList());
    }

    private static Series spread(Series column, int waves) {
        return column.across(column.name(), Collections.nCopies(waves, column));
    }
}

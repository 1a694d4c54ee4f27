package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tauflow.cohort.Limits;
import tauflow.cohort.Template;

/**
 * A wide file's columns whose names differ only in a number.
 *
 * @param joined the columns as the waves of one, named by their template
 */
record NumberedColumns(ColumnByWave joined, NavigableMap<Integer, ColumnByWave> members) {
    private static final Pattern DIGITS = Pattern.compile("\\d{1,8}");
    private static final Pattern LIST_OF_ITEMS = Pattern.compile("x|v|var|q|item|cov|pc|snp|rs|icd|dx");
    private static final int FIRST_YEAR = 40;

    static List<NumberedColumns> in(List<ColumnByWave> columns) {
        Map<String, NavigableMap<Integer, ColumnByWave>> templates = new LinkedHashMap<>();
        for (ColumnByWave column : columns) {
            String name = column.name();
            for (Matcher digits = DIGITS.matcher(name); digits.find(); ) {
                templates
                        .computeIfAbsent(
                                name.substring(0, digits.start()) + Template.WAVE + name.substring(digits.end()),
                                key -> new TreeMap<>())
                        .put(Integer.valueOf(digits.group()), column);
            }
        }
        List<NumberedColumns> found = new ArrayList<>();
        templates.forEach((template, members) -> {
            if (members.size() > 1 && members.size() <= Limits.WAVES) {
                found.add(new NumberedColumns(ColumnByWave.across(template, List.copyOf(members.values())), members));
            }
        });
        return found;
    }

    List<Integer> waves() {
        return List.copyOf(members.keySet());
    }

    boolean numberedByYear() {
        return members.firstKey() >= FIRST_YEAR;
    }

    /** Whether they look like one thing measured again, and not like a list of different things. */
    boolean repeated() {
        List<ColumnByWave> telling = members.values().stream()
                .filter(column -> column.levels().size() > 1)
                .toList();
        if (LIST_OF_ITEMS.matcher(joined.words()).matches()
                || joined.hints(Hint.TIME)
                || joined.words().equals("d")) {
            return false;
        }
        for (int k = 1; k < telling.size(); k++) {
            if (!alike(telling.get(k - 1), telling.get(k))) {
                return false;
            }
        }
        return true;
    }

    private static boolean alike(ColumnByWave earlier, ColumnByWave later) {
        int few = Math.min(earlier.levels().size(), later.levels().size());
        int many = Math.max(earlier.levels().size(), later.levels().size());
        return earlier.numeric() == later.numeric() && (few > 2 || many <= 8);
    }
}

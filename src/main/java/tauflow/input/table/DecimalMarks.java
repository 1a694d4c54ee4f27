package tauflow.input.table;

import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules.Decimal;

/** What written numbers show of whether their decimal mark is a point or a comma. */
@Internal
public final class DecimalMarks {
    static final Pattern WITH_POINT = number("[, '\u2019\u00A0\u202F]", "\\.");
    static final Pattern WITH_COMMA = number("[. '\u2019\u00A0\u202F]", ",");

    /** Three-digit numbers, but not codes such as 888 and 997. */
    private static final Pattern HUNDREDS = Pattern.compile("(?!(\\d)\\1\\1|99\\d)[1-9]\\d\\d");

    private DecimalMarks() {}

    /** The mark of most numbers that can be read in only one way; {@code AUTO} if there are none. */
    public static Decimal shown(Stream<String> texts) {
        List<Boolean> points = texts.filter(text -> text.indexOf('.') >= 0 || text.indexOf(',') >= 0)
                .filter(text -> WITH_POINT.matcher(text).matches()
                        != WITH_COMMA.matcher(text).matches())
                .map(text -> WITH_POINT.matcher(text).matches())
                .toList();
        if (points.isEmpty()) {
            return Decimal.AUTO;
        }
        return 2 * Collections.frequency(points, false) > points.size() ? Decimal.COMMA : Decimal.POINT;
    }

    /** Whether it is like 1.043, whose point may mark decimals or thousands. */
    static boolean doubtfulPoint(String text) {
        return text.indexOf('.') >= 0
                && WITH_POINT.matcher(text).matches()
                && WITH_COMMA.matcher(text).matches();
    }

    /** Whether a column has the likes of 829 beside 1.043, which are far apart unless the point marks thousands. */
    static boolean suggestThousands(List<String> texts) {
        double smallestWithPoint = texts.stream()
                .filter(DecimalMarks::doubtfulPoint)
                .mapToDouble(text -> Math.abs(Cell.parse(text).number()))
                .min()
                .orElse(Double.NaN);
        return texts.stream()
                .anyMatch(text -> HUNDREDS.matcher(text).matches() && Integer.parseInt(text) > 10 * smallestWithPoint);
    }

    private static Pattern number(String group, String mark) {
        return Pattern.compile("[-+\u2212]?(?:(?:[1-9]\\d{0,2}(?:" + group + "\\d{3}){1,6}|\\d++)(?:" + mark
                + "\\d*+)?|" + mark + "\\d++)(?:[eE][-+]?\\d{1,3})?");
    }
}

package tauflow.input.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Text;
import tauflow.cohort.Value;

/** Words that usually mark a missing value but may be a level: NA for North America, or null for a genotype. */
final class MissingWords {
    private static final Pattern WORD = Pattern.compile("NA|(?i:n/a|nan|null)");
    private static final Pattern ABBREVIATION = Pattern.compile("[A-Z]{2,5}");

    /** @param standsOut whether the category itself suggests that the word is a level */
    private record Doubt(String setting, String word, boolean standsOut) {}

    private final List<Doubt> doubts = new ArrayList<>();
    private final Set<String> besideNumbers = new HashSet<>();

    /** The words among a column's cells as they are written. */
    static Set<String> in(Field written) {
        Set<String> words = new TreeSet<>();
        written.distinct().stream()
                .map(cell -> Text.clean(cell.text()))
                .filter(WORD.asMatchPredicate())
                .forEach(words::add);
        return words;
    }

    /** Whether a column that has been read is all text, and more than yes and no. */
    static boolean isCategory(Field read) {
        List<Cell> filled =
                read.distinct().stream().filter(cell -> !cell.missing()).toList();
        return filled.stream().allMatch(cell -> cell.kind() == Cell.Kind.TEXT)
                && filled.stream().anyMatch(cell -> Double.isNaN(Value.flag(cell.key())));
    }

    /** Notes words that can only mean "missing" where they are, and so probably do in the whole file. */
    void certain(Set<String> words) {
        besideNumbers.addAll(words);
    }

    /** Notes a word that was taken as missing in a category. */
    void doubtful(String setting, String word, Field written) {
        List<String> others = written.distinct().stream()
                .map(cell -> Text.clean(cell.text()))
                .filter(text -> !text.equals(word))
                .toList();
        if (!word.contains("/")) {
            doubts.add(new Doubt(
                    setting,
                    word,
                    others.contains("")
                            || (word.equals("NA") && others.stream().anyMatch(ABBREVIATION.asMatchPredicate()))));
        }
    }

    List<String> warnings() {
        return doubts.stream()
                .filter(doubt -> doubt.standsOut() || !besideNumbers.contains(doubt.word()))
                .map(doubt -> {
                    String column = Text.brief(doubt.setting());
                    return "Some cells of column " + column + " hold the text " + doubt.word()
                            + ", which is taken as missing."
                            + " If it is a real value, keep it with not_missing: {" + Text.quote(doubt.setting())
                            + ": ["
                            + Text.quote(doubt.word()) + "]}. If not, list it under missing." + column + ".";
                })
                .distinct()
                .toList();
    }
}

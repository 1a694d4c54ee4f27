package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.head;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.CohortRules;
import tauflow.draft.Question.Form;
import tauflow.draft.Question.Option;

/**
 * The decisions of one draft, with the answers that the user has given so far. Each comes with a suggestion, and with
 * whether the data make that sure, so that it need not be asked.
 */
final class Interview {
    private final Map<String, List<String>> answers;
    private final boolean acceptSuggestions;
    final List<Question> questions = new ArrayList<>();
    /** What in the data would mislead an analysis, each with the rules that it would mislead, whoever wrote them. */
    private final Map<String, Predicate<CohortRules>> cautions = new LinkedHashMap<>();

    Interview(Map<String, List<String>> answers, boolean acceptSuggestions) {
        this.answers = answers;
        this.acceptSuggestions = acceptSuggestions;
    }

    @Nullable
    String one(String key, String text, List<Option> options, @Nullable String suggestion, boolean sure) {
        return head(ask(key, text, Form.ONE, options, suggestion == null ? null : List.of(suggestion), sure));
    }

    /** One of some columns, or none. Where there are none, nothing is asked. */
    @Nullable
    Series column(String key, String text, List<Series> columns, @Nullable Series suggestion, boolean sure) {
        List<String> names = new ArrayList<>(map(columns, Series::name));
        names.add(Question.NONE);
        String usual = suggestion == null ? Question.NONE : suggestion.name();
        return columns.isEmpty() ? null : Layout.find(columns, one(key, text, Option.of(names), usual, sure));
    }

    List<String> several(String key, String text, List<Option> options, @Nullable List<String> usual, boolean sure) {
        return ask(key, text, Form.SEVERAL, options, usual, sure);
    }

    /** Numbers or dates, which are asked for only where nothing suggests them. */
    List<String> typed(String key, String text, @Nullable List<String> suggestion) {
        return ask(key, text, Form.TYPED, List.of(), suggestion, suggestion != null);
    }

    /** Empty where there is neither an answer nor a suggestion. */
    List<String> ask(
            String key, String text, Form form, List<Option> options, @Nullable List<String> suggestion, boolean sure) {
        boolean open = !sure && !(acceptSuggestions && suggestion != null);
        Question question = new Question(key, text, form, options, suggestion, open);
        List<String> given = answers.get(key);
        Question decided = given == null ? question : question.answered(given);
        questions.add(decided);
        return Objects.requireNonNullElse(decided.taken(), List.of());
    }

    /** A fault that no setting mends. The user mends the data, or else says to go on. */
    void confirm(String key, String fault) {
        one(key, fault, List.of(new Option("proceed", "go on all the same")), null, false);
    }

    /** The same, of a fault that any analysis of these data is warned of. */
    void confirmAndCaution(String key, String fault) {
        confirm(key, fault);
        caution(fault, rules -> true);
    }

    void caution(String text, Predicate<CohortRules> applies) {
        cautions.put(text, applies);
    }

    List<String> cautions(CohortRules rules) {
        return map(where(cautions.entrySet(), one -> one.getValue().test(rules)), Map.Entry::getKey);
    }

    /** The comment for a setting that follows from a question. */
    String why(String key, String evidence) {
        boolean open = any(questions, question -> question.key().equals(key) && question.open());
        return open ? "unsettled: see " + key + ", above" : answers.containsKey(key) ? "" : evidence;
    }
}

package tauflow.cli.run;

import java.io.Console;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tauflow.cli.terminal.Terminal;
import tauflow.cohort.Text;
import tauflow.draft.Draft;
import tauflow.draft.Question;
import tauflow.error.UsageException;

/**
 * Asks a draft's open questions one at a time, as each answer may change the rest.
 *
 * @param keyboard gives a line, or null once there are no more; it is null itself where nobody is there to ask
 */
record Prompts(@Nullable Supplier<@Nullable String> keyboard, Consumer<String> screen) {
    private static final int MOST_LISTED = 80;

    static Prompts onTerminal() {
        Optional<Console> console = Optional.ofNullable(System.console()).filter(Prompts::isTerminal);
        return new Prompts(console.isEmpty() ? null : console.get()::readLine, System.err::print);
    }

    /** From Java 22 a pipe has a console too, and only a method that is new there tells the two apart. */
    private static boolean isTerminal(Console console) {
        try {
            return (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException earlierJava) {
            return true;
        }
    }

    Draft settle(Map<String, List<String>> given, Function<Map<String, List<String>>, Draft> drafter) {
        Map<String, List<String>> answers = given;
        Draft draft = drafter.apply(answers);
        while (keyboard != null && !draft.open().isEmpty()) {
            Question question = draft.open().get(0);
            if (question.options().isEmpty() && question.form() != Question.Form.TYPED) {
                break;
            }
            screen.accept(prompt(question));
            String line = keyboard.get();
            List<String> answer = line == null ? null : line.isBlank() ? question.taken() : List.of(line);
            if (answer == null) {
                break;
            }
            Map<String, List<String>> more = new HashMap<>(answers);
            more.put(question.key(), answer);
            try {
                draft = drafter.apply(more);
                answers = more;
            } catch (UsageException mistyped) {
                screen.accept(mistyped.getMessage() + "\n");
            }
        }
        return draft;
    }

    private static String prompt(Question question) {
        StringBuilder text = new StringBuilder("\n" + Terminal.wrap(Text.safe(question.text()), "") + "\n");
        question.options().stream()
                .limit(MOST_LISTED)
                .forEach(option -> text.append("  ")
                        .append(Text.safe(option.value()))
                        .append(option.note().isEmpty() ? "" : "  (" + Text.safe(option.note()) + ")")
                        .append('\n'));
        if (question.options().size() > MOST_LISTED) {
            text.append("  and ")
                    .append(question.options().size() - MOST_LISTED)
                    .append(" more\n");
        }
        return text + (question.form() == Question.Form.SEVERAL ? "Type a list with commas, all or none. " : "")
                + (question.taken() == null
                        ? "Enter alone leaves it unsettled."
                        : "Enter alone takes " + Text.safe(question.shown()) + ".")
                + "\n" + question.key() + "> ";
    }
}

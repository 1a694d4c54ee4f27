package tauflow.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.cohort.Cases;
import tauflow.draft.DataTables;
import tauflow.draft.Draft;
import tauflow.draft.Question;

class PromptsTest {
    @TempDir
    Path folder;

    private final StringBuilder screen = new StringBuilder();

    private Draft typing(String... lines) throws IOException {
        Path file = Files.write(folder.resolve("cohort.csv"), Cases.fixture("cohort.csv"));
        DataTables tables = new DataTables(List.of(new DataTables.Source(file, "cohort.csv")));
        Queue<String> keyboard = new ArrayDeque<>(List.of(lines));
        return new Prompts(keyboard::poll, screen::append)
                .settle(Map.of(), answers -> Draft.of(tables, "cohort", answers, false));
    }

    @Test
    void enterTakesTheSuggestionAndAMistypedAnswerIsAskedAgain() throws IOException {
        Draft draft = typing("", "scroe", "score", "age, town");
        assertThat(draft.open()).isEmpty();
        assertThat(draft.text()).contains("exposure: exposed\n", "outcome: score\n", "baseline: [age, town]\n");
        assertThat(screen).contains("Enter alone takes exposed.", "The nearest is \"score\"");
    }

    @Test
    void whatIsNotAnsweredStaysUnsettled() throws IOException {
        assertThat(typing("", "score").open()).extracting(Question::key).containsExactly("covariates");
    }
}

package tauflow.cohort.intake;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tauflow.cohort.Text;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;

/** Finds a spreadsheet's row of totals, which would otherwise pass as a person or add a wave. */
final class TotalRows {
    private static final Pattern TOTAL = Pattern.compile(
            "(.* )?(sub)?totals?( .*)?"
                    + "|sum|summe|summa|somme|suma|gesamt|totaal|totale|totalt|all|overall|mean|average|median|count|合計|合计|итого");

    private TotalRows() {}

    static void check(IntakeContext study, List<PersonCourse> courses) {
        List<PersonRows> people = study.layout.people();
        long numbered = people.stream()
                .filter(person -> person.id().chars().anyMatch(Character::isDigit))
                .count();
        // Where ids are names, only the plainest word can be told from one.
        Predicate<PersonRows> isTotal = person -> {
            String id = Text.fold(person.id()).replace(":", "");
            return !person.occasions().isEmpty()
                    && !Character.isDigit(id.isEmpty() ? '0' : id.charAt(id.length() - 1))
                    && (id.endsWith("total") || 2 * numbered > people.size())
                    && TOTAL.matcher(id).matches();
        };
        courses.stream()
                .map(PersonCourse::person)
                .filter(isTotal)
                .forEach(person -> study.problems.add(
                        study.table.place(person.occasions().get(0).row()) + ": the id " + Text.quote(person.id())
                                + " marks a row of totals, not a person",
                        "Delete the row. If it is a person's, give them another id."));
        // Where many join late, the later waves are theirs, and a warning says that they are left out.
        if (study.rules.columns().wave() != null
                && study.rules.waves().use().isEmpty()
                && !DesignWarnings.manyJoinLate(study)) {
            refuseStrayWaves(study, courses);
        }
        if (people.stream().anyMatch(isTotal)) {
            study.warnings.add(
                    "A row whose id marks a total is counted among the people read, and excluded. Delete it.");
        }
    }

    private static void refuseStrayWaves(IntakeContext study, List<PersonCourse> courses) {
        IntStream.rangeClosed(0, study.due.lastOpen())
                .filter(wave ->
                        courses.stream().allMatch(course -> course.person().atWave()[wave] == null))
                .forEach(wave -> {
                    for (PersonRows person : study.layout.people()) {
                        Occasion stray = person.atWave()[wave];
                        if (stray != null) {
                            study.problems.add(
                                    study.table.place(stray.row()) + ", person " + Text.brief(person.id()) + ", "
                                            + stray.label() + ": nobody in the cohort has a row for this wave",
                                    "Delete a row of totals, correct a mistyped wave, or list the waves to analyse as waves.use.");
                            break;
                        }
                    }
                });
    }
}

package tauflow.cohort.intake;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import tauflow.cohort.Roles;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;

/** Survey weights: one positive number a person. */
final class SurveyWeights {
    private SurveyWeights() {}

    /** The occasions that give a weight. In a wide file only wave 0 does. */
    static List<Occasion> given(ColumnReader weight, PersonRows person, boolean wide) {
        return (wide ? Stream.of(requireNonNull(person.atWave()[0])) : person.occasions().stream())
                .filter(occasion -> !weight.at(occasion).missing())
                .toList();
    }

    static double of(IntakeContext study, PersonRows person) {
        Roles roles = study.rules.columns();
        if (roles.weight() == null) {
            return 1;
        }
        ColumnReader weight = study.variable(roles.weight());
        List<Occasion> given = given(weight, person, roles.wide());
        Value first = weight.at(given.get(0));
        if (!first.cell().numeric() || first.cell().number() <= 0) {
            study.problems.add(
                    weight.place(person, given.get(0)) + first.quoted() + " is not a positive number",
                    "To leave out people whose weight is 0, add a filter: filters: {" + Text.brief(weight.name())
                            + ": {not: [0]}}.");
        }
        given.stream()
                .filter(occasion -> !weight.at(occasion).key().equals(first.key()))
                .findFirst()
                .ifPresent(occasion -> study.problems.add(
                        weight.place(person, occasion) + weight.at(occasion).quoted()
                                + " differs from the person's earlier " + first.quoted(),
                        "A weight sets the population at baseline, so each person has one."));
        return first.cell().number();
    }
}

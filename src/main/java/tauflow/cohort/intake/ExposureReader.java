package tauflow.cohort.intake;

import java.util.Set;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Value;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;

/** Reads the exposure column as 0 or 1. */
final class ExposureReader {
    private final IntakeContext study;
    private final ColumnReader column;
    private final Set<String> exposed;
    private final Set<String> unexposed;

    ExposureReader(IntakeContext study) {
        this.study = study;
        CohortRules.Codes codes = study.rules.codes();
        column = study.variable(study.rules.columns().exposure());
        exposed = Value.keys(codes.exposed());
        unexposed = Value.keys(codes.unexposed());
        study.warnOfAbsentCodes("codes.exposed", column.name(), codes.exposed());
        study.warnOfAbsentCodes("codes.unexposed", column.name(), codes.unexposed());
    }

    ColumnReader column() {
        return column;
    }

    /** NaN where the value is missing, or is faulty and has been reported. */
    double at(PersonRows person, Occasion occasion) {
        Value value = column.at(occasion);
        if (value.missing()) {
            return Double.NaN;
        }
        if (exposed.isEmpty()) {
            if (Double.isNaN(value.flag())) {
                study.problems.add(
                        column.place(person, occasion) + value.quoted() + " is not 0/1, yes/no or true/false",
                        "List the values that mean exposed as codes.exposed. " + column.missingCodeRemedy());
            }
            return value.flag();
        }
        if (!value.in(exposed) && !unexposed.isEmpty() && !value.in(unexposed)) {
            study.problems.add(
                    column.place(person, occasion) + value.quoted()
                            + " is in neither codes.exposed nor codes.unexposed",
                    column.missingCodeRemedy());
            return Double.NaN;
        }
        return value.in(exposed) ? 1 : 0;
    }
}

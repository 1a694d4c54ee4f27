package tauflow.cohort;

import java.util.Set;

/** Reads the exposure column as 0 or 1. */
final class Exposure {
    private final Study study;
    private final Variable column;
    private final Set<String> exposed;
    private final Set<String> unexposed;

    Exposure(Study study) {
        this.study = study;
        CohortRules.Codes codes = study.rules.codes();
        column = study.variable(study.rules.columns().exposure());
        exposed = Value.keys(codes.exposed());
        unexposed = Value.keys(codes.unexposed());
        study.warnOfAbsentCodes("codes.exposed", column.name(), codes.exposed());
    }

    Variable column() {
        return column;
    }

    /** NaN where the value is missing, or is faulty and has been reported. */
    double at(Person person, Occasion occasion) {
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

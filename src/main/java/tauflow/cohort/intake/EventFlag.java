package tauflow.cohort.intake;

import java.util.List;
import java.util.Set;
import tauflow.cohort.Value;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;

/** Reads a column that says whether a death or a first event happened. */
final class EventFlag {
    private final IntakeContext study;
    private final ColumnReader column;
    private final Set<String> codes;
    private final String remedy;

    private EventFlag(IntakeContext study, String column, String setting, List<String> codes, String what) {
        this.study = study;
        this.column = study.variable(column);
        this.codes = Value.keys(codes);
        remedy = "List the values that mean " + what + " as " + setting + ".";
        study.warnOfAbsentCodes(setting, column, codes);
    }

    static EventFlag ofDeath(IntakeContext study, String column) {
        return new EventFlag(study, column, "codes.died", study.rules.codes().died(), "a death");
    }

    static EventFlag ofOutcome(IntakeContext study, String column) {
        return new EventFlag(study, column, "codes.event", study.rules.codes().event(), "the event");
    }

    /** 1 or 0; NaN where the value is missing, or is faulty and has been reported. */
    double at(PersonRows person, Occasion occasion) {
        Value value = column.at(occasion);
        if (value.missing()) {
            return Double.NaN;
        }
        if (!codes.isEmpty()) {
            return value.in(codes) ? 1 : 0;
        }
        double saysAlive = VitalCodes.aliveByWord(value);
        double event = Double.isNaN(saysAlive) ? value.flag() : 1 - saysAlive;
        if (Double.isNaN(event)) {
            study.problems.add(
                    column.place(person, occasion) + value.quoted() + " is not 0/1, yes/no or true/false", remedy);
        }
        return event;
    }
}

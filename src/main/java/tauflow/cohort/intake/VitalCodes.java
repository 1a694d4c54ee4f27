package tauflow.cohort.intake;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Value;
import tauflow.cohort.layout.ColumnReader;
import tauflow.cohort.layout.Occasion;
import tauflow.cohort.layout.PersonRows;

/** Reads what one occasion says of a person's vital status, from a flag or a status code. */
final class VitalCodes {
    private static final Set<String> ALIVE_WORDS = Set.of("alive", "living");
    private static final Set<String> DEAD_WORDS = Set.of("dead", "died", "deceased");

    enum Said {
        /** Alive, and seen if the items are filled in. */
        ALIVE,
        ALIVE_UNSEEN,
        DEAD,
        UNKNOWN,
        NOT_ENROLLED,
        NOTHING
    }

    private final IntakeContext study;
    private final @Nullable ColumnReader column;

    private final Map<String, Said> codes = new HashMap<>();

    VitalCodes(IntakeContext study) {
        this.study = study;
        String name = study.rules.columns().vital();
        column = name == null ? null : study.variable(name);

        CohortRules.Codes given = study.rules.codes();
        mean(given.seen(), Said.ALIVE);
        mean(given.aliveUnseen(), Said.ALIVE_UNSEEN);
        mean(given.dead(), Said.DEAD);
        mean(given.unknown(), Said.UNKNOWN);
        mean(given.notEnrolled(), Said.NOT_ENROLLED);
    }

    Said at(PersonRows person, Occasion occasion) {
        if (column == null || column.at(occasion).missing()) {
            return Said.NOTHING;
        }
        Value value = column.at(occasion);
        return study.rules.columns().status() == null
                ? flag(value, () -> column.place(person, occasion))
                : code(value, () -> column.place(person, occasion));
    }

    /** What a wave's own row says of that wave. An interval's row speaks of its end, but for enrolment. */
    Said atWave(PersonRows person, int wave) {
        Occasion occasion = person.atWave()[wave];
        Said said = occasion == null ? Said.NOTHING : at(person, occasion);
        return study.rules.design().intervalRows() && said != Said.NOT_ENROLLED ? Said.NOTHING : said;
    }

    /** 1 or 0 where the value says "alive" or "dead" in so many words, else NaN. */
    static double aliveByWord(Value value) {
        return ALIVE_WORDS.contains(value.words()) ? 1 : DEAD_WORDS.contains(value.words()) ? 0 : Double.NaN;
    }

    private Said code(Value value, Supplier<String> place) {
        List<Said> meanings = value.names().stream()
                .map(codes::get)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        if (meanings.size() == 1) {
            return meanings.get(0);
        }
        study.problems.add(
                place.get() + value.quoted() + " is " + (meanings.isEmpty() ? "not listed" : "listed twice")
                        + " under codes",
                "List each status once: under codes.seen, alive_unseen, dead, unknown or not_enrolled.");
        return Said.NOTHING;
    }

    private Said flag(Value value, Supplier<String> place) {
        if (!Double.isNaN(aliveByWord(value))) {
            return aliveByWord(value) == 1 ? Said.ALIVE : Said.DEAD;
        }
        if (Double.isNaN(value.flag())) {
            study.problems.add(
                    place.get() + value.quoted() + " is not 0/1, yes/no, true/false or alive/dead",
                    "For other vital-status codes, name the column as columns.status and list them under codes.");
            return Said.NOTHING;
        }
        return (value.flag() == 1) == (study.rules.columns().alive() != null) ? Said.ALIVE : Said.DEAD;
    }

    private void mean(List<String> values, Said said) {
        if (column != null) {
            String key = said == Said.ALIVE ? "seen" : said.name().toLowerCase(Locale.ROOT);
            study.warnOfAbsentCodes("codes." + key, column.name(), values);
        }
        Value.keys(values).forEach(key -> codes.put(key, said));
    }
}
